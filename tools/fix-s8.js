// kaitai-struct 0.11.0 reads a negative s8 2^32 too high when bit 31 of it is clear.
// Require this file once, before parsing.
"use strict";
const KaitaiStream = require("kaitai-struct/KaitaiStream");

KaitaiStream.prototype.readS8be = function () {
  this.ensureBytesLeft(8);
  return this.readS4be() * 0x100000000 + this.readU4be();
};
