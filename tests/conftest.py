import os

# For every run that a test starts, whatever this machine's locale and its browser prefer.
os.environ["WRM_LANG"] = "en"
