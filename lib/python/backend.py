"""The build backend for pip (PEP 517): CMake builds the package, and this packs it.

It needs only the standard library, so that it works in a bare virtual environment with no package index.
"""

import base64
import hashlib
import io
import os
import re
import shlex
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ["CMakeLists.txt", "README.md", "pyproject.toml", "docs", "examples", "include", "lib", "proofs/checker"]


def _version() -> str:
    return str(re.findall(r"project\(rotcert VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text("utf-8"))[0])


def _metadata() -> bytes:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    lines = [
        "Metadata-Version: 2.1",
        "Name: rotcert",
        f"Version: {_version()}",
        f"Summary: {project['description']}",
        f"Requires-Python: {project['requires-python']}",
    ]
    for extra, packages in project["optional-dependencies"].items():
        lines += [f"Provides-Extra: {extra}", *(f'Requires-Dist: {name}; extra == "{extra}"' for name in packages)]
    return "\n".join(lines).encode() + b"\n"


def _build(folder: Path, prefix: Path) -> None:
    fresh = [] if (folder / "CMakeCache.txt").exists() else ["-DROTCERT_WITH_MPI=OFF", "-DCMAKE_CXX_FLAGS_RELEASE=-O2"]
    options = shlex.split(os.environ.get("ROTCERT_CMAKE_OPTIONS", ""))
    for arguments in (
        [
            "-S",
            str(ROOT),
            "-B",
            str(folder),
            "-DROTCERT_WITH_PYTHON=ON",
            f"-DPython_EXECUTABLE={sys.executable}",
            *fresh,
            *options,
        ],
        ["--build", str(folder), "--target", "rotcert_python", "--parallel", str(len(os.sched_getaffinity(0)))],
        ["--install", str(folder), "--component", "python", "--prefix", str(prefix), "--strip"],
    ):
        subprocess.run(["cmake", *arguments], check=True)


def _record_of(file: Path, name: str) -> str:
    content = file.read_bytes()
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def build_wheel(
    wheel_directory: str, config_settings: dict[str, str] | None = None, metadata_directory: str | None = None
) -> str:
    """The setting `build-dir` names a build folder to reuse."""
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"
    name = f"rotcert-{_version()}-{tag}.whl"
    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch, "tree")
        _build(Path((config_settings or {}).get("build-dir", Path(scratch, "build"))), tree)
        info = tree / prepare_metadata_for_build_wheel(str(tree))
        (info / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: rotcert\nRoot-Is-Purelib: false\nTag: {tag}\n")
        files = {file.relative_to(tree).as_posix(): file for file in sorted(tree.rglob("*")) if file.is_file()}
        with zipfile.ZipFile(Path(wheel_directory, name), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
            for inner, file in files.items():
                wheel.write(file, inner)
            record = "".join(_record_of(file, inner) for inner, file in files.items())
            wheel.writestr(f"{info.name}/RECORD", f"{record}{info.name}/RECORD,,\n")
    return name


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: dict[str, str] | None = None) -> str:
    """Without this, pip would build everything twice."""
    info = Path(metadata_directory, f"rotcert-{_version()}.dist-info")
    info.mkdir(parents=True)
    (info / "METADATA").write_bytes(_metadata())
    return info.name


def build_sdist(sdist_directory: str, config_settings: dict[str, str] | None = None) -> str:
    stem = f"rotcert-{_version()}"
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for source in SOURCES:
            archive.add(
                ROOT / source, f"{stem}/{source}", filter=lambda item: None if "__pycache__" in item.name else item
            )
        info = tarfile.TarInfo(f"{stem}/PKG-INFO")
        info.size = len(_metadata())
        archive.addfile(info, io.BytesIO(_metadata()))
    return f"{stem}.tar.gz"
