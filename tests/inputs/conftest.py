import pytest

from certify.inputs import ReadOptions, read_file
from certify.values.errors import InputError


@pytest.fixture
def reading(tmp_path):
    """Saves text or bytes under a name, and reads that file as the command line does."""

    def save_and_read(content, name="table.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(path, ReadOptions(**options))

    return save_and_read


@pytest.fixture
def refusal(reading):
    """The message with which a file is refused."""

    def message(*arguments, **options):
        with pytest.raises(InputError) as caught:
            reading(*arguments, **options)
        return str(caught.value)

    return message
