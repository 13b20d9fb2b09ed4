"""Runs CBC or HiGHS in child processes that wrm owns, watches and can kill."""
