"""The map and profile: as the page of `bintrack view`, in a notebook, and as a part of the site in web/."""
