import warnings

import pytest

import coda_nb as cn


@pytest.fixture(autouse=True)
def no_unexpected_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        yield


@pytest.fixture
def read(tmp_path):
    """Read a table, and its metadata, from text or bytes."""

    def save(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    def read(content, metadata=None, **options):
        metadata = save("metadata.txt", metadata) if isinstance(metadata, str | bytes) else metadata
        return cn.read_composition(save("table.txt", content), metadata, **options)

    return read
