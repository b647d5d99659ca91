"""Short ways to write record trees."""

from bintrack.records.tree import serialize

SLOT_LIST, TABLE = 0x25555, 0x45555
ITEM_TYPES = {"wpt": 0x65, "set": 0x66, "rte": 0x67, "trk": 0x68, "are": 0x69}


def entry(key, value):
    code, field = {
        bool: (-1, "as_boolean"),
        int: (-2, "as_long"),
        float: (-3, "as_double"),
        bytes: (-4, "as_raw"),
        str: (None, "as_text"),
    }[type(value)]
    code = len(value.encode("utf-8", "surrogateescape")) if code is None else code
    return {"key": {"value": key}, "type_or_len": code, field: int(value) if isinstance(value, bool) else value}


def metadata(**values):
    return {"content": {"entries": [entry(*pair) for pair in values.items()], "version": len(values)}}


def location(lon, lat, **values):
    """Values go by their type's letter, as in e={"elevation": 1000}."""
    tagged = [{"tag": ord(letter), "value": value} for letter, value in values.items()]
    return {"body": {"lon": lon, "lat": lat, "values": tagged}}


def track(*segments, **user):
    body = [{"metadata": metadata(), "location_list": {"locations": list(run)}} for run in segments]
    return {
        "kind": 0x0E,
        "version": 1,
        "header": {"technical": metadata(), "user": metadata(**user), "extra": b""},
        "body": {"waypoint_list": {"waypoints": []}, "segments": body},
        "trailing": b"",
    }


def block(content, size=1 << 30):
    pieces = [content[start : start + size] for start in range(0, len(content), size)] or [b""]
    chain = {}
    for piece in reversed(pieces):
        chain = {"more": {"chunk": piece, **chain}}
    return {"flags": 0, **chain["more"]}


def folder(name=None, *, children=(), items=(), piece_size=1 << 30):
    """`items` are (kind or type byte, bytes) pairs."""
    listing = {
        "children": [{"node": child, "uid": uid} for uid, child in enumerate(children, 100)],
        "items": [
            {"data": block(bytes([ITEM_TYPES.get(kind, kind)]) + data, piece_size), "uid": uid}
            for uid, (kind, data) in enumerate(items, 1)
        ],
    }
    node = {"flags": 0, "reserved": bytes(8), "listing_type": TABLE, "listing": listing}
    if name is not None:
        node["metadata"] = block(serialize("alpinequest_ldk_folder", {**metadata(name=name), "extra": b""}))
    return node


def archive(root):
    return serialize("alpinequest_ldk", {"version": 1, "reserved": bytes(32), "root": root})
