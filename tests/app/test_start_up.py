import subprocess
import sys

SLOW_TO_IMPORT = {
    *("scipy.linalg", "scipy.ndimage", "scipy.optimize", "scipy.sparse", "scipy.spatial"),
    *("babel", "folium", "fpdf", "networkx", "osmnx", "pandas", "PIL", "PySide6", "requests"),
    *("piqp", "pyogrio", "pyscipopt", "rasterio"),
    "core.region.build",  # the region comes from the cache
    "numba.np.arraymath",  # and so do the kernels
}


def test_a_plain_plan_imports_nothing_that_it_does_not_need(demo):
    program = (
        "import sys; from app.main import main; "
        "assert main(['plan', '--length', '9-10km', '--moves', '300']) == 0; print(*sys.modules)"
    )
    imported = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert "numba" in imported
    assert imported & SLOW_TO_IMPORT == set()
