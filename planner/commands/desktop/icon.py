from pathlib import Path

from planner.commands.qt import require_qt
from planner.files.shipped import shipped_folder
from planner.model.errors import InputError


def drawing() -> Path:
    return shipped_folder("resources") / "icon.svg"


def picture(file_format: str, pixels: int) -> bytes:
    require_qt()
    from PySide6.QtCore import QBuffer, QSize
    from PySide6.QtGui import QImageReader, QImageWriter

    reader, buffer = QImageReader(str(drawing())), QBuffer()
    reader.setScaledSize(QSize(pixels, pixels))
    writer = QImageWriter(buffer, file_format.encode())
    if not writer.write(reader.read()):
        raise InputError(f"the icon cannot be made from {drawing()}: {writer.errorString()}")
    return bytes(buffer.data().data())
