"""Pictures as people have them."""

import io

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageOps

import hxfit
from hxcorr import InputError


def transparent(image):
    ink = Image.new("RGBA", image.size, "black")
    ink.putalpha(ImageOps.invert(image.convert("L")))
    return ink


def turned(image, degrees):
    return image.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor="white")


def keystone(image):
    corners = (1.03, 0.02, -10, 0.01, 1.04, -8, 2e-5, 4e-5)
    return image.transform(
        image.size, Image.Transform.PERSPECTIVE, corners, Image.Resampling.BICUBIC, fillcolor="white"
    )


SAVED = {
    "grey.png": lambda image: image.convert("L"),
    "palette.gif": lambda image: image.quantize(16),
    "bilevel.tif": lambda image: image.convert("L").point(lambda level: 255 * (level > 150)).convert("1"),
    "sixteen_bits.tif": lambda image: Image.fromarray(np.asarray(image.convert("L"), np.uint16) * 257),
    "cmyk.jpg": lambda image: image.convert("CMYK"),
    "yellowed.jpg": lambda image: ImageChops.multiply(image, Image.new("RGB", image.size, (226, 205, 150))),
    "transparent.png": transparent,
    "white_on_black.png": ImageOps.invert,
    "turned_left.png": lambda image: turned(image, 3),
    "turned_right.jpg": lambda image: turned(image, -3),
    "keystone.png": keystone,
    "scanned.pdf": lambda image: image,
}


@pytest.mark.parametrize("name", SAVED)
def test_any_kind_of_picture_traces(plotted, name):
    SAVED[name](plotted.picture().convert("RGB")).save(plotted.folder / name)
    hxfit.trace_chart(plotted.folder, plotted.folder / name)
    assert plotted.error() < 0.3


def test_a_photograph_is_turned_as_its_camera_says(plotted):
    exif = Image.Exif()
    exif[0x0112] = 6
    plotted.picture().convert("RGB").rotate(90, expand=True).save(plotted.folder / "photo.jpg", exif=exif)
    hxfit.trace_chart(plotted.folder, plotted.folder / "photo.jpg")
    assert plotted.error() < 0.3


def test_a_later_page_of_a_pdf(plotted):
    from matplotlib.backends.backend_pdf import PdfPages
    from matplotlib.figure import Figure

    with PdfPages(plotted.folder / "book.pdf") as book:
        book.savefig(Figure())
        book.savefig(plotted.figure)
    plotted.describe(f"page = 2\n{plotted.AXES}", file="book.pdf")
    hxfit.trace_chart(plotted.folder)
    assert plotted.error() < 0.1
    plotted.describe(f"page = 3\n{plotted.AXES}", file="book.pdf")
    with pytest.raises(InputError, match="no page 3: its last page is 2"):
        hxfit.trace_chart(plotted.folder)


def open_frame(plotted):
    plotted.ax.grid(False, which="both")
    plotted.ax.spines[["top", "right"]].set_visible(False)


STYLES = {
    "ticks only": lambda plotted: plotted.ax.grid(False, which="both"),
    "open frame": open_frame,
    "dotted grid": lambda plotted: plotted.ax.grid(which="both", linestyle=":", color="k"),
    "pale grid": lambda plotted: plotted.ax.grid(which="both", color="0.85"),
    "legend": lambda plotted: plotted.ax.legend(loc="upper left", framealpha=1),
    "label on a curve": lambda plotted: plotted.ax.text(20, 2.7, "k = 1", backgroundcolor="w"),
    "dashes": lambda plotted: plotted.lines[0].set_linestyle("--"),
    "colours": lambda plotted: [line.set_color(c) for line, c in zip(plotted.lines, "ry", strict=True)],
    "markers": lambda plotted: plotted.lines[0].set(marker="o", markevery=40),
}


@pytest.mark.parametrize("style", STYLES)
def test_any_style_of_plot_traces(plotted, style):
    STYLES[style](plotted)
    plotted.save()
    hxfit.trace_chart(plotted.folder)
    assert plotted.error() < 0.3


def test_one_of_two_charts_on_a_page(plotted):
    picture = plotted.picture()
    page = Image.new("RGBA", (1600, 600))
    page.paste(ImageOps.flip(picture))
    page.paste(picture, (800, 0))
    page.save(plotted.folder / "chart.png")
    plotted.describe(f"crop = [800, 0, 1600, 600]\n{plotted.AXES}")
    hxfit.trace_chart(plotted.folder)
    assert plotted.error() < 0.3


def png(size):
    Image.new("1", size).save(saved := io.BytesIO(), "png")
    return saved.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"x,y\n1,2\n", "not an image"),
        (lambda: png((900, 900))[:-60], "is damaged"),
        (lambda: b"%PDF-1.4 and no more", "damaged or locked"),
        (lambda: png((10, 10)), "too small"),
        (lambda: png((10_000, 9_000)), "more than 80,000,000 pixels"),
    ],
)
def test_a_file_that_cannot_be_traced_is_refused(plotted, content, message):
    (plotted.folder / "chart.png").write_bytes(content())
    with pytest.raises(InputError, match=message):
        hxfit.trace_chart(plotted.folder)
