import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import hxcorr

FLOW = "shell.mass_flow"
STEAM = {"t_in": 120, "t_out": 120, "latent_heat": 2.2e6, "film_coefficient": 8000}


def test_a_point_is_the_case_with_its_keys_multiplied(methanol):
    points = hxcorr.coverage(methanol, vary={FLOW: (0.5, 40), "tube.fouling": (0, 2)}, steps=3)
    assert len(points) == 9
    assert set(points.covered) == {True, False}
    for _, point in points.iterrows():
        result = hxcorr.rate(
            methanol.replace({k: point[k] * methanol.get(k) for k in (FLOW, "tube.fouling")})
        )
        assert point.overdesign == pytest.approx(result.overdesign)
        assert point.covered == all(reading.on_chart for reading in result.readings)


def test_the_edge_is_found_between_the_points(double_pipe):
    found = hxcorr.envelope(double_pipe, {"tube.mass_flow": (0.5, 1.5)}, steps=5)
    (edge,) = found.edges.to_dict("records")
    assert edge["tube.mass_flow"] == pytest.approx(1e4 / hxcorr.rate(double_pipe).tube.reynolds, rel=1e-5)
    assert (edge["name"], edge["input"]) == ("Dittus-Boelter correlation (tube)", "reynolds")
    assert (found.share, edge["share"]) == (0.8, 0.2)


def test_both_ends_of_a_chart_are_edges_and_the_nearer_ratio_is_first(methanol):
    edges = hxcorr.envelope(methanol, {FLOW: (1e-4, 40)}, steps=3).edges
    low, high = np.array(hxcorr.shell_jh.ranges["reynolds"]) / hxcorr.rate(methanol).shell.reynolds
    assert list(edges[edges.name == "shell_jh"][FLOW]) == pytest.approx([high, low], rel=1e-4)


def test_an_edge_changes_no_key_that_has_no_part_in_it(methanol):
    found = hxcorr.envelope(methanol, {"geometry.baffle_cut": (1, 1.9), FLOW: (0.5, 1.6)}, steps=4)
    assert list(found.edges.loc[0, ["geometry.baffle_cut", FLOW]]) == pytest.approx([1.8, 1], rel=1e-5)


def test_a_case_that_is_off_already_gives_out_where_it_is(methanol):
    found = hxcorr.envelope(methanol.replace({"geometry.baffle_cut": 0.1}), {FLOW: (0.5, 2)}, steps=2)
    assert (found.share, set(found.edges[FLOW])) == (0, {1})


def test_impossible_points_are_not_covered_and_say_why(methanol):
    found = hxcorr.envelope(methanol, {"tube.t_out": (1, 1.5)}, steps=6)
    assert list(found.points.status) == ["covered"] * 3 + ["impossible"] * 3
    assert found.share == 0.5
    (edge,) = found.edges.to_dict("records")
    assert "temperature cross" in edge["reason"]
    hxcorr.rate(methanol.replace({"tube.t_out": 40 * edge["tube.t_out"] - 1e-3}))


def test_a_chart_that_gives_out_before_an_impossible_point_is_not_missed(crude):
    edges = hxcorr.envelope(crude, {FLOW: (0, 1)}, steps=2).edges
    assert list(edges.status) == ["off the chart", "off the chart", "impossible"]
    assert list(edges.share) == [0, 0, 0.5]


@pytest.mark.parametrize(
    ("keys", "follows"),
    [
        ([FLOW], ["shell.t_out", "tube.t_out"]),
        (["tube.t_in"], ["shell.t_out", "tube.t_out"]),
        (["tube.heat_capacity"], ["shell.t_out", "tube.t_out"]),
        (["shell.t_out"], ["tube.t_out"]),
        (["shell.t_out", "tube.t_out", FLOW], ["tube.mass_flow"]),
        (["shell.viscosity"], []),
    ],
)
def test_the_balance_gives_way_when_the_case_fixes_it_all(crude, keys, follows):
    found = hxcorr.envelope(crude, dict.fromkeys(keys, (0.93, 1.1)), steps=2)
    assert (found.follows, found.share) == (follows, 1)


def test_a_flow_that_the_case_left_out_can_be_varied(methanol):
    found = hxcorr.envelope(methanol, {"tube.mass_flow": (0.5, 1)}, steps=2)
    assert found.follows == ["shell.t_out", "tube.t_out"]
    assert list(found.points.overdesign) == pytest.approx([0, 0], abs=1e-6)


@pytest.mark.parametrize(("key", "follows"), [("shell.t_in", [FLOW, "tube.t_out"]), (FLOW, ["tube.t_out"])])
def test_a_condensing_stream_has_its_flow_for_an_outlet(crude, key, follows):
    duty = hxcorr.rate(crude).tube.duty
    heater = crude.replace({"shell": STEAM | {"mass_flow": duty / STEAM["latent_heat"]}})
    found = hxcorr.envelope(heater, {key: (0.8, 1.2)}, steps=3)
    assert (found.follows, found.share) == (follows, 1)


@pytest.mark.parametrize(
    ("name", "key"), [("kerosene_cooler", FLOW), ("oil_cooler_double_pipe", "annulus.mass_flow")]
)
def test_the_exchanger_is_chosen_once_and_then_held(examples, name, key):
    less, same, more = hxcorr.envelope(
        examples / f"{name}.toml", {key: (0.5, 1.5)}, steps=3
    ).points.overdesign
    assert less > 0.2 > same >= 0 > -0.1 > more


@pytest.mark.parametrize(
    "key", ["geometry.baffle_spacing", "geometry.baffle_count", "geometry.shell_id", "geometry.tube_count"]
)
def test_a_dimension_of_a_design_can_be_varied(examples, key):
    points = hxcorr.envelope(examples / "kerosene_cooler.toml", {key: (1, 1.3)}, steps=2).points
    assert points.reason.isna().all()
    assert abs(points.overdesign.diff()[1]) > 0.02


def test_counts_stay_whole_and_passes_even(methanol):
    points = hxcorr.envelope(methanol, {"geometry.tube_passes": (0.5, 3)}).points
    assert list(points["geometry.tube_passes"] * 2) == [1, 2, 4, 6]


def test_a_table_of_properties_is_scaled_whole(methanol):
    tabled = methanol.replace(
        {"shell.density": [[20, 750], [100, 750]], "shell.viscosity": [[20, 34e-5], [100, 34e-5]]}
    )
    plain, scaled = (hxcorr.envelope(c, {"shell.viscosity": (1, 9)}, steps=2) for c in (methanol, tabled))
    assert list(scaled.points.overdesign) == pytest.approx(list(plain.points.overdesign))
    assert "a table" in str(scaled)


@settings(max_examples=25)
@given(st.data())
def test_any_quantity_gives_an_envelope_that_prints_and_draws(crude, data):
    tables = {name: crude.to_dict()[name] for name in ("shell", "tube", "geometry")}
    keys = [
        f"{name}.{k}"
        for name, table in tables.items()
        for k, v in table.items()
        if v and not isinstance(v, str)
    ]
    ends = st.tuples(st.floats(0, 0.4), st.floats(2, 50))
    found = hxcorr.envelope(
        crude, data.draw(st.dictionaries(st.sampled_from(keys), ends, min_size=1, max_size=3)), steps=2
    )
    assert found.share == found.points.covered.mean()
    assert found.share == 1 or len(found.edges)
    assert f"{found.points.covered.sum()} of {len(found.points)} points" in str(found)
    assert found.plot(Figure().subplots()).get_xlabel() == f"Factor on {found.points.columns[0]}"


def test_the_map_colours_the_points_that_are_off(methanol):
    vary = {FLOW: (0.5, 1.5), "geometry.baffle_cut": (1, 1.9)}
    ax = hxcorr.envelope(methanol, vary, steps=3).plot(Figure().subplots())
    legend = ax.get_legend()
    key = {text.get_text(): handle for text, handle in zip(legend.texts, legend.legend_handles, strict=True)}
    rows = ax.collections[0].get_array()
    assert np.allclose(rows[:2], key["covered"].get_facecolor()[:3])
    assert np.allclose(rows[2], key["off shell_jf, shell_jh"].get_facecolor()[:3])


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({"shell.massflow": (1, 2)}, "Did you mean mass_flow"),
        ({"mass_flow": (1, 2)}, "shell.mass_flow or tube.mass_flow"),
        ({"annulus.mass_flow": (1, 2)}, "no key annulus.mass_flow"),
        ({"geometry.layout": (1, 2)}, "not a quantity"),
        ({"shell": (1, 2)}, "not a quantity"),
        ({"shell.pressure": (1, 2)}, "not in the case"),
        ({"shell.fouling": (1, 2)}, "is 0 in the case"),
        ({"geometry.shells": (0.9, 1.1)}, "widen the range"),
        ({FLOW: (2, 1)}, "must be below"),
        ({FLOW: (-1, 1)}, "two factors"),
        ({FLOW: (1, np.nan)}, "two factors"),
        ({FLOW: 2}, "two factors"),
        ({}, "must give each key"),
        (dict.fromkeys([FLOW, "tube.mass_flow", "shell.t_out", "tube.t_out"], (1, 2)), "not varied"),
    ],
)
def test_a_wrong_range_is_refused_with_its_cause(crude, vary, message):
    with pytest.raises(hxcorr.InputError, match=message):
        hxcorr.envelope(crude, vary)


@pytest.mark.parametrize("steps", [1, 2.5, 1000])
def test_too_few_or_too_many_steps_are_refused(crude, steps):
    with pytest.raises(hxcorr.InputError, match="steps"):
        hxcorr.envelope(crude, {FLOW: (1, 2), "tube.mass_flow": (1, 2)}, steps=steps)
