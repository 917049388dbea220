"""A study on one local worker and on two."""

import json

from timing import best_seconds

import proxemica as pxm
from support import SCENES


def main():
    study = pxm.Study(
        {"scene": "concourse.toml", "seeds": 10, "grid": {"mix.scared": [0, 1]}}, SCENES
    )
    one, two = (best_seconds(lambda n=n: pxm.sweep(study, workers=n), 2)[0] for n in (1, 2))
    print(
        json.dumps(
            {
                "seconds_on_one": round(one, 2),
                "seconds_on_two": round(two, 2),
                "speedup": round(one / two, 2),
            }
        )
    )


if __name__ == "__main__":
    main()
