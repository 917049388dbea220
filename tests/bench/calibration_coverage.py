"""How often calibration's 95% intervals hold the truth, on synthetic surveys."""

import argparse
import warnings

import proxemica as pxm
from surveys import coverage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--surveys", type=int, default=20, help="for each kind and size")
    surveys = parser.parse_args().surveys
    warnings.simplefilter("ignore", pxm.DataWarning)
    for kind in ("weights", "quirks", "curve", "noise"):
        for subjects in (40, 80, 300):
            weights, width, coefficients = coverage(subjects, kind, surveys)
            print(
                f"{kind:8}{subjects:4} subjects: {weights:.1%} of weights, mean width {width:.2f}"
                + ("" if kind == "noise" else f"; {coefficients:.1%} of coefficients"),
                flush=True,
            )


if __name__ == "__main__":
    main()
