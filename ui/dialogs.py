"""The window's dialogs."""

from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

MAP_FILES = ["OpenStreetMap files (*.pbf *.osm *.gz *.bz2 *.xml)", "All files (*)"]
LOOP_FILES = {"GPX track for devices and apps (*.gpx)": "gpx", "GeoJSON (*.geojson)": "geojson"}
HELP = """\
Click the map or search for a name to set the start, and drag the pin to move it. Every change plans \
anew. Pick a loop by its card or its line, then export it for your device.

Tab moves between the controls. On the map, the arrow keys move (slowly with Shift), + and − zoom, and \
Enter sets the start at the cross. The menus list the other keys.

Prove it looks for a better loop among all that are possible, and says how close to the best yours is.

Streets without a colour are closed to the chosen activity. The pollution index is estimated from the \
classes of the roads nearby: it is not a measurement. Hills are not taken into account.

Map data © OpenStreetMap contributors, under the Open Database Licence: openstreetmap.org/copyright"""


def ask_for_map(parent: QWidget) -> Path | None:
    dialog = QFileDialog(parent, "Open a map", _folder(QStandardPaths.StandardLocation.DownloadLocation))
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.setNameFilters(MAP_FILES)
    return _answer(dialog)


def ask_where_to_save(parent: QWidget, name: str, folder: Path | None) -> Path | None:
    start = str(folder) if folder else _folder(QStandardPaths.StandardLocation.DocumentsLocation)
    dialog = QFileDialog(parent, "Export the loop", start)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(LOOP_FILES))
    dialog.setDefaultSuffix("gpx")
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(LOOP_FILES[chosen]))
    dialog.selectFile(f"{name}.gpx")
    return _answer(dialog)


def show_help(parent: QWidget) -> None:
    box = QMessageBox(QMessageBox.Icon.NoIcon, "How to use Loopwright", HELP, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


def _answer(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


def _folder(location: QStandardPaths.StandardLocation) -> str:
    folder = Path(QStandardPaths.writableLocation(location))
    return str(folder if folder.is_dir() else Path.home())
