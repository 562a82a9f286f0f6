import pickle

import numpy as np
import pytest
from PIL import Image

from psocore import InputError, Minimizer, minimize

BOX = [(-5, 5)] * 3


def bowl(x):
    return x @ x


def test_kept_positions_are_the_points_that_the_function_saw():
    seen = []
    result = minimize(
        lambda x: seen.append(x) or bowl(x),
        BOX,
        rng=1,
        maxiter=6,
        wall="clamp",
        integrality=[1, 0, 0],
        keep_positions=True,
    )
    assert result.positions.reshape(-1, 3).tolist() == np.array(seen).tolist()
    assert pickle.loads(pickle.dumps(result)).positions.tolist() == result.positions.tolist()
    assert minimize(bowl, BOX, maxiter=1).positions is None


def test_kept_positions_follow_a_rewind_and_leave_earlier_results_alone():
    minimizer = Minimizer(bowl, BOX, rng=1, maxiter=8, keep_positions=True)
    *_, first = minimizer
    before = first.positions
    minimizer.run.seek(3)
    minimizer.run.change(w=0.9)
    *_, second = minimizer
    assert (first.positions == before).all() and (second.positions[:4] == before[:4]).all()
    assert second.positions.shape == before.shape and (second.positions[4] != before[4]).any()


def test_the_plot_draws_the_history():
    result = minimize(bowl, BOX, rng=1, maxiter=60)
    axes = result.plot(label="mine")
    assert axes.lines[0].get_ydata().tolist() == result.history["best"].tolist() and axes.get_yscale() == "log"
    with pytest.raises(InputError, match="keep_positions"):
        result.animate()


@pytest.mark.slow
@pytest.mark.parametrize("inputs", [1, 3])
def test_the_animation_ends_on_the_last_epoch(inputs, tmp_path):
    result = minimize(bowl, BOX[:inputs], rng=1, maxiter=30, keep_positions=True)
    film = result.animate(axes=(2, 0), frames=3)
    film.save(tmp_path / "swarm.gif", writer="pillow")
    with Image.open(tmp_path / "swarm.gif") as gif:
        assert gif.n_frames == 3
    particles = film._fig.axes[0].collections[-2].get_offsets()
    assert particles[:, 0].tolist() == result.positions[-1, :, inputs - 1].tolist()
