from dataclasses import replace

import numpy as np
import pytest

from strainfit.core.models import Estimate
from strainfit.reduction.table import Loop
from strainfit.report.figures.cache import FigureCache
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.style import new_figure

DRAWN = []


def line(values):
    DRAWN.append(values)
    if not values:
        return None
    figure, (axes,) = new_figure(height=1)
    axes.plot(values)
    return figure


def test_parts_share_the_figures_and_the_report_then_draws_only_a_new_one(tmp_path):
    def draw_all(gallery, series):
        DRAWN.clear()
        return [gallery.draw("line", "", line, values) for values in series], len(DRAWN)

    series = [[1, 2], [2, 1], [], [3, 3]]
    counts = [draw_all(Gallery(None, cache=FigureCache(tmp_path / "c", "", n, 2)), series)[1] for n in (1, 2)]
    cache = FigureCache(tmp_path / "c", "")
    pictures, count = draw_all(Gallery(tmp_path, cache=cache), [*series[1:], [1, 5]])
    cache.remove_unused()
    assert (counts, count, pictures[1], len(list(cache.folder.iterdir()))) == ([2, 2], 1, None, 4)
    direct = Gallery(tmp_path / "direct").draw("line", "", line, [2, 1])
    assert (tmp_path / pictures[0].file).read_bytes() == (tmp_path / "direct" / direct.file).read_bytes()


def test_any_difference_in_the_data_or_the_code_is_another_figure(tmp_path):
    loop = Loop(1, np.zeros(5000), np.zeros(5000))
    changed = replace(loop, stress=np.eye(1, 5000, 2500)[0])
    shown = [loop, changed, Estimate(value=1), Estimate(value=2), [[1], 2], [[1, 2]], {"a": 1}, {"b": 1}, "1", 1, line]
    for code in ("old", "new"):
        for each in shown:
            FigureCache(tmp_path, code).file(each, bytes)
    assert len(list(tmp_path.iterdir())) == 2 * len(shown)


@pytest.mark.parametrize("hidden", [lambda: None, object(), iter([1])])
def test_data_that_cannot_be_compared_is_refused(tmp_path, hidden):
    with pytest.raises(TypeError):
        FigureCache(tmp_path, "").file(hidden, bytes)
