"""Warnings that come up at many lives, told once."""

from collections.abc import Mapping


def condense(notes: Mapping[float | None, Mapping[str, str]]) -> list[str]:
    """From each life's notes by topic, one note for each topic: that of its longest life."""
    told = []
    for topic in dict.fromkeys(topic for found in notes.values() for topic in found):
        lives = [life for life, found in notes.items() if topic in found]
        text = notes[lives[-1]][topic]
        if len(notes) > 1 and any(found.get(topic) != text for found in notes.values()):
            others = ", ".join(f"{life:g}" for life in lives[:-1])
            text = f"at {lives[-1]:g} cycles, {text}" + f" (likewise at {others})" * bool(others)
        told.append(text)
    return told


def share_of(count: int, draws: int) -> str:
    return f"{count:,} of {draws:,} draws ({100 * count / draws:.2g} %)"
