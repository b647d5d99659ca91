"""What a column's header means, in the main European languages and in Chinese and Japanese."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

FOOT_M = 0.3048
# Words for each role. A space within a header counts for nothing.
WORDS = {
    "lat": "lat latitude latitud latitudine breite breitengrad geographischebreite geografischebreite breedte "
    "breedtegraad szerokosc szerokoscgeograficzna sirka zemepisnasirka szelesseg breddgrad breddegrad leveysaste "
    "enlem широта γεωγραφικοπλατος 纬度 緯度",
    "lon": "lon long lng longitude longitud longitudine lange laenge langengrad laengengrad geographischelange "
    "geografischelange lengte lengtegraad dlugosc dlugoscgeograficzna delka zemepisnadelka hosszusag langdgrad "
    "lengdegrad længdegrad pituusaste boylam долгота довгота γεωγραφικομηκος 经度 經度 経度",
    "latlon": "latlon latlng latlong latitudelongitude",
    "lonlat": "lonlat lnglat longlat longitudelatitude",
    "position": "coordinates coordinate coords koordinaten coordonnees coordenadas position wkt координаты",
    "north_south": "ns latref latituderef latdir latitudedirection lathemisphere",
    "east_west": "ew lonref longituderef londir longitudedirection lonhemisphere",
    "ele": "ele elev elevation alt altitude altitud altitudine altura elevacion elevacao elevazione quota hohe hoehe "
    "seehohe hoogte wysokosc vyska nadmorskavyska magassag hojd høyde højde korkeus высота висота 海拔 高程 標高",
    "time": "time timestamp datetime zeit uhrzeit zeitstempel zeitpunkt datumzeit datumuhrzeit heure horodatage "
    "dateheure hora fechahora datahora ora dataora tijd czas godzina cas tid aika ido время датавремя час 时间 時刻",
    "date": "date datum fecha data dato paivamaara дата 日期 日付",
    "name": "name title label waypoint bezeichnung titel nom titre nombre titulo nome naam nazwa nazev nev namn navn "
    "nimi название имя назва 名称 名前",
    "desc": "desc description beschreibung descripcion descrizione descricao beschrijving omschrijving opis popis "
    "beskrivning beskrivelse описание 描述",
    "cmt": "cmt comment kommentar commentaire comentario commento комментарий",
    "sym": "sym symbol icon symbole simbolo",
    "color": "color colour farbe couleur colore cor kleur kolor цвет",
    "accuracy_m": "accuracy horizontalaccuracy genauigkeit",
    "speed_mps": "speed geschwindigkeit vitesse velocidad velocita скорость",
    "heading_deg": "heading course bearing",
    "heart_rate_bpm": "hr heartrate puls herzfrequenz пульс",
    "cadence_rpm": "cadence trittfrequenz",
    "temperature_c": "temperature temperatur temperatura",
    "power_w": "power leistung",
    "satellites": "sat sats satellites",
    "hdop": "hdop",
    "vdop": "vdop",
    "pdop": "pdop",
}
# These count only where no better header has the role.
WEAK_WORDS = {"lat": "y ycoord north nord", "lon": "x xcoord east ost est", "ele": "z height hauteur"}
# Where "O" is for Ost or Oost, and where for Oeste or Ovest.
O_IS_EAST, O_IS_WEST = r"lange|laenge|lengte|ost", r"longitud(?!e)"
METRES = dict.fromkeys(["m", "м", "meter", "meters", "metre", "metres", "metros", "metri", "米"], 1.0)
# Ways to abbreviate "metres above sea level".
METRES |= dict.fromkeys(["masl", "u", "um", "mu", "mum", "msnm", "mslm"], 1.0)
LENGTHS = METRES | dict.fromkeys(["ft", "feet", "foot", "fuss", "pieds", "pies"], FOOT_M) | {"km": 1000.0}
# For each role that has a unit, the factor of each spelling. The empty one is there if it may be left out.
UNITS: dict[str, dict[str, float]] = {
    "lat": {"": 1, "n": 1, "ns": 1, "s": -1},
    "lon": {"": 1, "e": 1, "o": 1, "ew": 1, "w": -1},
    "ele": {"": 1, **LENGTHS},
    "accuracy_m": {"": 1, **LENGTHS},
    "speed_mps": {"ms": 1, "mps": 1, "kmh": 1 / 3.6, "kph": 1 / 3.6, "кмч": 1 / 3.6, "mph": 0.44704, "kn": 1852 / 3600},
    "heart_rate_bpm": {"": 1, "bpm": 1},
    "cadence_rpm": {"": 1, "rpm": 1},
    "temperature_c": {"c": 1},
    "power_w": {"w": 1, "watts": 1},
    "time": {"": 1, "s": 1, "ms": 1},
}
# Words in a header that change nothing.
FILLER_WORDS = (
    "gps geo in en decimal dezimal dec deg degree degrees grad grados degres dd dms wgs wgs84 84 utc gmt iso "
    "msl asl amsl location point of and uber nn nhn град 度"
)
FILLERS = set(FILLER_WORDS.split())


class Meaning(NamedTuple):
    role: str
    factor: float = 1
    is_weak: bool = False


def folded(text: str) -> str:
    """In lower case and without accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ł", "l").replace("º", "°"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def meaning_of(header: str) -> Meaning | None:
    """None also for a known word with an unknown unit, which is better kept as text than misread."""
    words = [word for word in re.findall(r"[^\W_]+", folded(header)) if word not in FILLERS]
    for size in range(len(words), 0, -1):
        name, unit = "".join(words[:size]), "".join(words[size:])
        if meaning := _meanings().get(name) or _meanings().get(re.sub("^(gps|decimal)", "", name)):
            factor = UNITS.get(meaning.role, {"": 1}).get(unit)
            may_be_west = (meaning.role, unit) == ("lon", "o") and not re.search(O_IS_EAST, name)
            return None if factor is None or may_be_west else meaning._replace(factor=factor)
    return None


def unit_factor(role: str, header: str) -> float:
    """For a column that the user has named, whatever its header is."""
    words = re.findall(r"[^\W_]+", folded(header))
    return UNITS.get(role, {}).get(words[-1], 1) if len(words) > 1 else 1


@cache
def _meanings() -> dict[str, Meaning]:
    weak = {word: Meaning(role, is_weak=True) for role, words in WEAK_WORDS.items() for word in words.split()}
    return weak | {folded(word): Meaning(role) for role, words in WORDS.items() for word in words.split()}
