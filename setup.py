"""Build coda_nb from the metadata in settings.ini."""

from configparser import ConfigParser
from pathlib import Path

from setuptools import find_packages, setup

root = Path(__file__).parent
config = ConfigParser(interpolation=None, default_section="")
config.read(root / "settings.ini", encoding="utf-8")
meta = config["DEFAULT"]


def lines(value: str) -> list[str]:
    """The entries of a setting that holds one on each line."""
    return value.strip().splitlines()


setup(
    name=meta["lib_name"],
    version=meta["version"],
    description=meta["description"],
    long_description=(root / "README.md").read_text(encoding="utf-8"),
    long_description_content_type="text/markdown",
    keywords=meta["keywords"].split(),
    author=meta["author"],
    license=meta["license"],
    python_requires=f">={meta['min_python']}",
    packages=find_packages(include=["coda_nb", "coda_nb.*"]),
    package_data={"coda_nb": ["py.typed"]},
    install_requires=lines(meta["requirements"]),
    entry_points={"console_scripts": lines(meta["console_scripts"])},
    extras_require={name: lines(value) for name, value in config["extras"].items()},
)
