"""Pages and pictures as a reader sees them."""

import html
import re
from xml.etree import ElementTree


def plain(markup):
    """The text, without pictures, and with a bar after each cell."""
    markup = re.sub(r"</t[dh]>", " | ", re.sub(r"<svg.*?</svg>", "", markup))
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())


def lead(page):
    """What stands above the folded proof."""
    return plain(page.html.partition("<body>")[2].partition('<h2 id="proof">')[0])


def shapes(svg, kind):
    return ElementTree.fromstring(svg).findall(f".//*[@class='{kind}']")


def tips(svg, kind):
    return ["".join(shape.itertext()) for shape in shapes(svg, kind)]
