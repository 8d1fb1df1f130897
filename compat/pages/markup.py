"""Elements of HTML, SVG and KML. Whatever is given as text stays text."""

import re
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element
Content: TypeAlias = Element | str | None

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: object) -> str:
    """With the replacement character for each that no XML or HTML file may hold."""
    return _NOT_IN_XML.sub("\ufffd", str(text))


def tag(kind: str, /, *contents: Content, **attributes: object) -> Element:
    """`class_` becomes class and `data_x` data-x. Whatever is None is left out."""
    element, last = etree.Element(kind), None
    for name, value in attributes.items():
        if value is not None:
            element.set(name.rstrip("_").replace("_", "-"), printable(value))
    for each in contents:
        if isinstance(each, str) and last is None:
            element.text = (element.text or "") + printable(each)
        elif isinstance(each, str) and last is not None:
            last.tail = (last.tail or "") + printable(each)
        elif isinstance(each, etree._Element):
            element.append(last := each)
    return element


def as_html(element: Element) -> str:
    return etree.tostring(element, method="html", encoding="unicode")
