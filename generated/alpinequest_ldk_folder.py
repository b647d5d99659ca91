# This is a generated file! Please edit source .ksy file and use kaitai-struct-compiler to rebuild
# type: ignore

import kaitaistruct
from kaitaistruct import KaitaiStruct, KaitaiStream, BytesIO
from . import alpinequest_types


if getattr(kaitaistruct, 'API_VERSION', (0, 9)) < (0, 11):
    raise Exception("Incompatible Kaitai Struct Python API: 0.11 or later is required, but you have %s" % (kaitaistruct.__version__))

class AlpinequestLdkFolder(KaitaiStruct):
    """Not a file of its own: the joined bytes of a node's metadata blocks in an
    `.ldk` archive.
    
    The layout was read in other implementations. No archive was at hand.
    
    .. seealso::
       Independent readers of AlpineQuest archives
    """
    def __init__(self, _io, _parent=None, _root=None):
        super(AlpinequestLdkFolder, self).__init__(_io)
        self._parent = _parent
        self._root = _root or self
        self._read()

    def _read(self):
        self.content = alpinequest_types.AlpinequestTypes.EntryList(self._io)
        self.extra = self._io.read_bytes_full()


    def _fetch_instances(self):
        pass
        self.content._fetch_instances()


