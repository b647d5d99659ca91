"""The format-neutral model: degrees, metres and UTC milliseconds."""
