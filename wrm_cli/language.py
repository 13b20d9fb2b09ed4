"""Sentences for people. Each is whole, with named fields, so that it can be translated."""


def say(sentence: str, /, **fields: object) -> str:
    return sentence.format(**fields)


def say_n(one: str, many: str, count: int, /, **fields: object) -> str:
    """Both forms may name `{count}`."""
    return say(one if count == 1 else many, count=count, **fields)
