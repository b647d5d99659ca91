meta:
  id: alpinequest_ldk_folder
  title: AlpineQuest archive folder description
  application:
    - AlpineQuest
    - All-In-One OfflineMaps
  file-extension: ldk
  license: MIT
  ks-version: '0.11'
  imports:
    - alpinequest_types
  endian: be
doc: |
  Not a file of its own: the joined bytes of a node's metadata blocks in an
  `.ldk` archive.

  The layout was read in other implementations. No archive was at hand.
doc-ref: Independent readers of AlpineQuest archives
seq:
  - id: content
    type: alpinequest_types::entry_list
    doc: The entry `name` is the folder's name.
  - id: extra
    size-eos: true
    doc: What follows the entries, which may be a version or an extension count.
