"""WebTrack, in all five versions."""
