# The matplotlib renderer of the figures that app/report/figures/ describes.
# What is drawn, and over which ranges, is all in the description.

import io
import itertools
import math
from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import matplotlib.style
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

Description = dict[str, Any]
# The runs of app/report/label.hpp: each has its text, whether that is italic, and its position.
Label = Sequence[tuple[str, bool, str]]

PIXELS_PER_INCH = 96
BLUE, VERMILION, ORANGE = "#0072B2", "#D55E00", "#E69F00"
# The shapes of points and the dashes of lines come in gnuplot's order.
SHAPES = "os^Dv"
DASHES = ["solid", (0, (5, 3)), (0, (2, 3)), (0, (6, 3, 2, 3)), (0, (6, 3, 1, 3, 1, 3))]

SCRIPTS = {"subscript": "_", "superscript": "^"}
IN_MATHEMATICS = str.maketrans({" ": r"\,"} | {mark: "\\" + mark for mark in "{}$%#_"})
# The user's settings of matplotlib must not change how a label is read.
LABEL: dict[str, Any] = {"usetex": False, "parse_math": True}
PLAIN: dict[str, Any] = {"usetex": False, "parse_math": False}


def mathtext(label: Label) -> str:
    def mathematics(runs: Label) -> str:
        formula = ""
        for position, group in itertools.groupby(runs, key=lambda run: run[2]):
            pieces = [(text.translate(IN_MATHEMATICS), italic) for text, italic, _ in group]
            joined = "".join(text if italic else rf"\mathrm{{{text}}}" for text, italic in pieces)
            formula += f"{SCRIPTS[position]}{{{joined}}}" if position in SCRIPTS else joined
        return f"${formula}$"

    # Neighbouring runs share one formula, so that a subscript follows its letter.
    groups = itertools.groupby(label, key=lambda run: run[1] or run[2] in SCRIPTS)
    return "".join(
        mathematics(list(runs)) if is_formula else _plain(list(runs)).replace("$", r"\$")
        for is_formula, runs in groups
    )


def _plain(label: Label) -> str:
    return "".join(text for text, _, _ in label)


class PyplotFigure(Figure):
    # A notebook shows a cell's value, and then all open figures. Closing this one as it is shown
    # keeps it from appearing twice.
    def _repr_mimebundle_(self, **_: object) -> None:
        if "inline" in mpl.get_backend():
            import matplotlib.pyplot as plt

            plt.close(self)


def plot(described: Description, ax: Axes | Sequence[Axes] | None, title: str | None) -> Figure:
    if ax is None:
        import matplotlib.pyplot as plt

        figure = plt.figure(FigureClass=PyplotFigure, **_figure_options(described))
        _fill(figure, described, title)
        return figure
    axes = list(np.ravel(np.array(ax, dtype=object)))
    most = len(described.get("panels", [None]))
    if not 1 <= len(axes) <= most or not all(isinstance(one, Axes) for one in axes):
        raise ValueError(f"ax: give matplotlib Axes, at most one for each of the {most} panels")
    _draw(described, axes, own_figure=False)
    if title is not None:
        axes[0].set_title(title, **PLAIN)
    owner: Figure = axes[0].figure.figure
    return owner


# The bytes of an image. They depend neither on the user's settings nor on the time.
def render(described: Description, image_format: str) -> bytes:
    metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(image_format)
    with matplotlib.style.context(["default", {"svg.hashsalt": "ising-holes"}]):
        figure = Figure(**_figure_options(described))
        _fill(figure, described, None)
        image = io.BytesIO()
        figure.savefig(image, format=image_format, dpi=2 * PIXELS_PER_INCH, metadata=metadata)
    return image.getvalue()


def _figure_options(described: Description) -> dict[str, Any]:
    width, height = described["pixels"]
    return {"figsize": (width / PIXELS_PER_INCH, height / PIXELS_PER_INCH), "layout": "constrained"}


def _fill(figure: Figure, described: Description, title: str | None) -> None:
    heights = [panel["height"] for panel in described.get("panels", [{"height": 1}])]
    axes = figure.subplots(len(heights), squeeze=False, height_ratios=heights)
    _draw(described, list(axes[:, 0]), own_figure=True)
    if title is None:
        figure.suptitle(mathtext(described["title"]), fontsize="medium", **LABEL)
    else:
        figure.suptitle(title, fontsize="medium", **PLAIN)


def _draw(described: Description, axes: list[Axes], *, own_figure: bool) -> None:
    if described["kind"] == "chart":
        panels = described["panels"]
        for ax, panel in zip(axes, panels, strict=False):
            _legend(ax, _panel(ax, panel))
        for i, (ax, panel) in enumerate(zip(axes, panels, strict=False)):
            if panel["x"]["label"] or i == len(axes) - 1:
                label: Label = next((p["x"]["label"] for p in panels[i:] if p["x"]["label"]), [])
                ax.set_xlabel(mathtext(label), **LABEL)
            elif own_figure:
                ax.sharex(axes[i + 1])
                ax.tick_params(axis="x", which="both", labelbottom=False)
    elif described["kind"] == "map":
        _map(axes[0], described)
    else:
        picture = _lattice if described["kind"] == "lattice" else _spins
        keys = picture(axes[0], described)
        entries = [(handle, [(name, False, "normal")]) for handle, name in keys]
        _legend(axes[0], entries, centred=True)


# The legend stands above the frame, where it covers no data, in as many columns as fit its width.
def _legend(ax: Axes, entries: Sequence[tuple[Any, Label]], *, centred: bool = False) -> None:
    if not entries:
        return
    handles, labels = zip(*entries, strict=True)
    frame = ax.get_position(original=True)
    room = frame.transformed(ax.figure.transSubfigure)
    count = len(entries)
    is_narrow = room.width < 3.5 * ax.figure.dpi
    for columns in sorted({math.ceil(count / rows) for rows in range(1, count + 1)}, reverse=True):
        legend = ax.legend(
            handles,
            map(mathtext, labels),
            loc="lower center" if centred else "lower left",
            bbox_to_anchor=(0.5 if centred else 0, 1),
            ncols=columns,
            fontsize="x-small" if is_narrow else "small",
            frameon=False,
            borderaxespad=0.1,
            borderpad=0.2,
            labelspacing=0.3,
            columnspacing=0.8 if is_narrow else 1.4,
            handlelength=1.5 if is_narrow else 2.5,
            handletextpad=0.5,
        )
        for text in legend.get_texts():
            text.set(**LABEL)
        extent = legend.get_window_extent()
        if extent.width <= room.width:
            break
    # matplotlib puts a title above whatever labels the top edge, and so above the legend too.
    top = ax.secondary_xaxis("top")
    top.tick_params(which="both", top=False, labeltop=False)
    top.set_xlabel(" ", fontsize=1, labelpad=72 * extent.height / ax.figure.dpi)
    if ax.figure.figure.get_layout_engine() is None:  # Nothing else would make room for it.
        share = max(0.5, 1 - extent.height / room.height)
        ax.set_position((frame.x0, frame.y0, frame.width, share * frame.height))
        ax.set_in_layout(True)


def _panel(ax: Axes, panel: Description) -> list[tuple[Any, Label]]:
    for name, axis in (("x", ax.xaxis), ("y", ax.yaxis)):
        if panel[name]["logarithmic"]:
            ax.set(**{f"{name}scale": "log"})
            axis.set_minor_locator(ticker.NullLocator())
        if ticks := panel[name]["ticks"]:
            axis.set_ticks([at for at, _ in ticks], [mathtext(text) for _, text in ticks], **LABEL)
        else:
            steps = {"steps": [1, 2, 5, 10], "integer": panel[name]["counts"], "min_n_ticks": 1}
            axis.set_major_locator(ticker.MaxNLocator("auto", **steps))
            axis.set_major_formatter(ticker.ScalarFormatter(useOffset=False))
    ax.set(xlim=panel["x"]["range"], ylim=panel["y"]["range"])
    ax.set_ylabel(mathtext(panel["y"]["label"]), **LABEL)
    if panel["pulls"]:
        ax.axhspan(-2, 2, color="#ECECEC", linewidth=0, zorder=0)
        ax.axhline(0, color="#999999", linewidth=0.8, zorder=1)
    if panel["critical"] is not None:
        ax.axvline(panel["critical"], color="#BBBBBB", linewidth=0.8, zorder=1)
    # A trace without marks is an entry of the legend. One with only undefined marks is left out.
    traces = [t for t in panel["traces"] if len(t["x"]) == 0 or np.isfinite(t["x"]).any()]
    drawn = [(_trace(ax, trace), trace["label"]) for trace in traces]
    return [(handle, label) for handle, label in drawn if label]


def _trace(ax: Axes, trace: Description) -> Any:
    x, y, error, style = trace["x"], trace["y"], trace["error"], trace["style"]
    common = {"color": trace["rgb"], "label": mathtext(trace["label"])}
    if style == "band":
        return ax.fill_between(x, y - error, y + error, alpha=0.35, linewidth=0, **common)
    dashes = DASHES[trace["dashes"] % len(DASHES)]
    marker = {"marker": SHAPES[trace["shape"] % len(SHAPES)], "markersize": 4}
    options = {
        "points": marker | {"linestyle": "none"},
        "open_points": marker | {"linestyle": "none", "markersize": 6, "fillstyle": "none"},
        "joined_points": marker | {"linestyle": dashes, "linewidth": 0.9},
        "line": {"linestyle": dashes, "linewidth": 1.1},
        "dashed": {"linestyle": (0, (5, 3.5)), "linewidth": 1.1},
        "dotted": {"linestyle": (0, (1, 2.5)), "linewidth": 1.3},
        "dash_dotted": {"linestyle": (0, (7, 2.5, 1.5, 2.5)), "linewidth": 1.1},
    }[style] | common
    if style in ("points", "open_points") and error.any():
        return ax.errorbar(x, y, error, elinewidth=0.8, capsize=1.5, zorder=3, **options)
    return ax.plot(x, y, **options)[0]


def _frame(ax: Axes, rows: int, columns: int) -> None:
    ax.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5), aspect="equal")
    ax.set_axis_off()


def _lattice(ax: Axes, picture: Description) -> list[tuple[Any, str]]:
    _frame(ax, picture["rows"], picture["columns"])
    entries: list[tuple[Any, str]] = []
    is_drawn = "cell" in picture
    for left, right, top, bottom in [picture["cell"]] if is_drawn else picture["holes"]:
        box = Rectangle((left, top), right - left, bottom - top, color="#EFEFEF", linewidth=0)
        entries = [(ax.add_patch(box), "one cell" if is_drawn else "hole")]
    # The diameter of a spin, in points, is a quarter of the spacing but at most 6.
    diameter = min(6, 120 / picture["columns"], 75 / picture["rows"])
    for kind, colour, width in (("strip", BLUE, 0.9), ("string", VERMILION, 1.8)):
        if bonds := picture[f"{kind}_bonds"]:
            lines = LineCollection(bonds, colors=colour, linewidths=width)
            name = "bond" if is_drawn and kind == "strip" else kind
            entries.append((ax.add_collection(lines, autolim=False), name))
        x, y = np.reshape(picture[f"{kind}_spins"], (-1, 2)).T
        ax.plot(x, y, "o", color=colour, markersize=diameter, zorder=3)
    if edges := picture["open_edges"]:
        lines = LineCollection(edges, colors="black", linestyles="dashed", clip_on=False)
        entries.append((ax.add_collection(lines, autolim=False), "open edge"))
    return entries


def _map(ax: Axes, picture: Description) -> None:
    _frame(ax, picture["rows"], picture["columns"])
    spacing = min(36, 480 / picture["columns"], 300 / picture["rows"])  # In points.
    bonds = np.reshape(picture["bonds"], (-1, 5))
    lines = LineCollection(list(bonds[:, :4].reshape(-1, 2, 2)), cmap="viridis")
    lines.set(array=bonds[:, 4], clim=picture["range"], linewidth=min(5, 0.45 * spacing))
    ax.add_collection(lines, autolim=False)
    x, y, order = np.reshape(picture["spins"], (-1, 3)).T
    scales: list[tuple[Any, Any]] = [(lines, picture["label"])]
    if picture["order_label"]:
        dots = ax.scatter(x, y, min(8, spacing / 2.5) ** 2, order, cmap="gray_r", vmin=0, vmax=1)
        dots.set(edgecolor="#404040", linewidth=min(0.5, spacing / 30), zorder=2.5)
        scales.append((dots, picture["order_label"]))
    else:
        ax.plot(x, y, "o", color="#808080", markersize=min(6, spacing / 4), markeredgewidth=0)
    for (left, right, top, bottom), label in picture["patches"]:
        outline: dict[str, Any] = {"fill": False, "linestyle": "dashed", "zorder": 3}
        ax.add_patch(Rectangle((left, top), right - left, bottom - top, **outline))
        ax.text((left + right) / 2, -0.6, mathtext(label), ha="center", va="bottom", **LABEL)
    for coloured, label in reversed(scales):
        scale = ax.figure.colorbar(coloured, ax=ax, location="bottom", shrink=0.5, pad=0.03)
        scale.set_label(mathtext(label), **LABEL)


def _spins(ax: Axes, picture: Description) -> list[tuple[Any, str]]:
    spins = np.array(picture["spins"])
    colours = ListedColormap([ORANGE, "white", BLUE])
    ax.imshow(spins, cmap=colours, vmin=-1, vmax=1, interpolation="none")
    _frame(ax, len(spins), len(spins[0]))
    return [
        (Patch(color=BLUE), "up"),
        (Patch(color=ORANGE), "down"),
        (Patch(facecolor="white", edgecolor="#808080"), "hole"),
    ]
