import os
import signal

os.environ["MPLBACKEND"] = "agg"
# A shell's background job ignores Ctrl-C, and the tests that send one would never end.
signal.signal(signal.SIGINT, signal.default_int_handler)
