"""The web page of `bintrack view`."""
