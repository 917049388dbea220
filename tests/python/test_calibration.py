"""Calibration, on synthetic surveys whose truth is known."""

import json

import numpy as np
import pandas as pd
import pytest

import proxemica as pxm
from support import example, proxemica, refusal
from surveys import SPACES, TRUTH, coverage, survey, true_weights

pytestmark = pytest.mark.filterwarnings("ignore::proxemica.DataWarning")


@pytest.mark.parametrize(
    ("subjects", "kind", "degrees"),
    [(80, "curve", 8), (8000, "curve", 1), (80, "weights", 25), (8000, "weights", 8)],
)
def test_coefficients_are_recovered_up_to_scale(subjects, kind, degrees):
    for gender, fit in pxm.Calibration(survey(subjects, kind=kind), resamples=0).moods.items():
        cosine = TRUTH[gender] @ fit.coefficients / np.linalg.norm(TRUTH[gender])
        assert fit.has_fit and np.degrees(np.arccos(cosine)) < degrees


def test_the_correlation_is_pearsons_after_a_rising_polynomial():
    rows = survey(80, kind="curve").query("gender == 'female'")
    fit = pxm.Calibration(rows, resamples=0).moods["female"]
    measures = rows[["IS", "ES", "FC"]] @ fit.coefficients
    curve = np.polynomial.Polynomial(fit.polynomial)
    assert np.corrcoef(curve(measures), rows.distance)[0, 1] == pytest.approx(fit.correlation)
    assert (np.diff(curve(np.sort(measures))) >= 0).all()


@pytest.mark.parametrize(("subjects", "error"), [(80, 0.07), (8000, 0.02)])
def test_weights_are_recovered(subjects, error):
    table = pxm.Calibration(survey(subjects), resamples=0).to_dataframe()
    assert np.abs(table[SPACES] - true_weights(table)).to_numpy().mean() < error
    assert table.rows.sum() == 8 * subjects


@pytest.mark.parametrize(
    ("subjects", "kind", "widest"),
    [(40, "weights", 0.6), (80, "weights", 0.4), (300, "weights", 0.3), (80, "quirks", 0.47)],
)
def test_95_percent_intervals_hold_the_truth_about_that_often(subjects, kind, widest):
    held, width, _ = coverage(subjects, kind, surveys=2 if subjects > 100 else 5, resamples=40)
    assert 0.925 < held < 0.98 and width < widest


def test_intervals_stay_narrow_where_mood_plays_no_part():
    held, width, _ = coverage(300, "noise", surveys=3, resamples=40)
    assert held > 0.925 and width < 0.4


def test_intervals_follow_the_confidence():
    held, _, _ = coverage(80, "weights", surveys=3, resamples=40, confidence=0.7)
    assert held == pytest.approx(0.7, abs=0.08)


def test_empty_combinations_follow_their_margins():
    table = pxm.Calibration(
        survey(400).query("gender == 'male' or age < 65"), resamples=0
    ).to_dataframe()
    empty = table[table.rows == 0]
    assert len(empty) == 16 and set(empty.gender + empty.age_group) == {"femaleelderly"}
    assert np.abs(empty[SPACES] - true_weights(empty)).to_numpy().mean() < 0.05


@pytest.mark.parametrize("seed", range(5))
def test_pure_noise_has_no_fit(seed):
    with pytest.warns(pxm.DataWarning, match="no fit for"):
        calibration = pxm.Calibration(survey(80, seed, "noise"), resamples=0)
    assert not any(fit.has_fit or fit.scared for fit in calibration.moods.values())


def test_the_command_writes_the_same_table_for_the_same_survey_however_it_is_saved(tmp_path):
    rows = survey(80)
    rows.to_csv(tmp_path / "clean.csv", index=False)
    messy = rows.sample(frac=1, random_state=1).rename(
        columns={"distance": "Distance (m)", "own_mask": "Own mask"}
    )
    messy["gender"] = [
        {"male": ("M", "Male"), "female": ("F", "Female")}[g][i % 2]
        for i, g in enumerate(messy.gender)
    ]
    messy["age"] = pd.cut(messy.age, [0, 24, 39, 64, 99], labels=["Young", "25-39", "adult", "65+"])
    (tmp_path / "messy.csv").write_text(
        "Umfrage für Juni\n\n" + messy.to_csv(sep=";", decimal=",", index=False), "utf-16"
    )
    messy.to_excel(tmp_path / "messy.xlsx", index=False)

    def table(name, *flags):
        proxemica(
            "calibrate", tmp_path / name, "--out", tmp_path / "table.csv", "--resamples", 20, *flags
        )
        return (tmp_path / "table.csv").read_text()

    assert (
        table("clean.csv", "--seed", 1)
        != table("clean.csv", "--plot", tmp_path / "fit.png")
        == table("messy.csv")
        == table("messy.xlsx")
    )
    assert (tmp_path / "fit.png").stat().st_size > 10_000
    hall, fitted = pxm.Hall.load(tmp_path / "table.csv"), pxm.Calibration(rows, resamples=0).hall
    assert hall.mood_model == fitted.mood_model and hall.to_dataframe().equals(
        fitted.to_dataframe()
    )


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("gender", "x", "line 5, column 2 (gender): 'x'"),
        ("gender", "F", "have the same subject, but not the same gender"),
        ("age", 2, "groups go by name"),
        ("age", "30-45", "spans several age groups"),
        ("FC", 9, "from 0 to 8"),
        ("distance", -1, "not from 0 to 1000 m"),
    ],
)
def test_a_bad_row_is_named(tmp_path, column, value, message):
    rows = survey(4).astype(object)
    rows.loc[3, column] = value
    rows.to_csv(tmp_path / "survey.csv", index=False)
    assert message in refusal("calibrate", tmp_path / "survey.csv")


def test_centimetres_are_not_taken_for_metres():
    rows = survey(10).eval("distance = distance * 100")
    with pytest.raises(pxm.FormatError, match="distance_cm"):
        pxm.Calibration(rows)
    in_cm, in_m = (
        pxm.Calibration(r, resamples=0)
        for r in (rows.rename(columns={"distance": "distance_cm"}), survey(10))
    )
    assert in_cm.weights()["social"] == pytest.approx(in_m.weights()["social"])


def test_the_example_survey_gives_back_the_default_mood_model(tmp_path):
    (tmp_path / "survey.csv").write_text(example("survey", "--csv", "--subjects", 4000))
    fit = json.loads(proxemica("calibrate", tmp_path / "survey.csv", "--json", "--resamples", 0))
    assert fit["male"]["coefficients"] == pytest.approx([-0.22, -0.44, 0.87], abs=0.2)


@pytest.mark.parametrize("kind", ["curve", "weights"])
def test_threads_change_nothing(kind, tmp_path):
    survey(40, kind=kind).to_csv(path := tmp_path / "survey.csv", index=False)
    results = set()
    for threads in 1, 3:
        words = ["--resamples", 20, "--threads", threads, "--json", "--out", tmp_path / "hall.csv"]
        results.add(proxemica("calibrate", path, *words) + (tmp_path / "hall.csv").read_text())
    assert len(results) == 1
