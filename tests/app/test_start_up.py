import subprocess
import sys

SLOW_TO_IMPORT = {
    *("scipy.linalg", "scipy.ndimage", "scipy.optimize", "scipy.sparse", "scipy.spatial"),
    *("babel", "folium", "fpdf", "networkx", "osmnx", "pandas", "PIL", "PySide6", "requests"),
    *("pyogrio", "pyscipopt", "qdldl", "rasterio"),
    "core.region.build",  # the region comes from the cache
    "numba.np.arraymath",  # and so do the kernels
}


def test_a_plain_plan_and_the_window_import_nothing_that_they_do_not_need(demo):
    program = """
import sys
from app.main import main
assert main(["plan", "--length", "9-10km", "--moves", "300"]) == 0
print(*sys.modules)
import ui.window
print(*sys.modules)
"""
    *_, plan, window = subprocess.check_output([sys.executable, "-c", program], text=True).splitlines()
    assert SLOW_TO_IMPORT.intersection(plan.split()) == set()
    assert SLOW_TO_IMPORT.intersection(window.split()) == {"PySide6"}
