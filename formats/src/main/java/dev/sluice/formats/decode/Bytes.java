package dev.sluice.formats.decode;

import static dev.sluice.formats.decode.MalformedException.require;

import dev.sluice.runtime.memory.Memory;

/**
 * A cursor over bytes from a file, which lie in a {@link Block}. It never gives out an address past
 * their end, whatever lengths the file claims.
 */
public final class Bytes {
  private long at;
  private final long end;

  public Bytes(long address, long length) {
    this.at = address;
    this.end = address + length;
  }

  public long remaining() {
    return end - at;
  }

  /** Steps over some bytes and returns their address. */
  public long take(long length) {
    require(length >= 0 && length <= end - at, "the data ends too early");
    long address = at;
    at += length;
    return address;
  }

  /** Steps over some bytes and returns a cursor over just those. */
  public Bytes split(long length) {
    return new Bytes(take(length), length);
  }

  /** The address of some bytes that lie {@code offset} ahead. The cursor stays. */
  public long peek(long offset, long length) {
    require(offset >= 0 && length >= 0 && length <= end - at - offset, "the data ends too early");
    return at + offset;
  }

  /** A second cursor at the same place. */
  public Bytes copy() {
    return new Bytes(at, remaining());
  }

  public int readByte() {
    return Memory.getByte(take(1)) & 0xFF;
  }

  public int readInt() {
    return Memory.getInt(take(4));
  }

  /** An unsigned number in groups of seven bits, lowest first. */
  public long readVarint() {
    long value = 0;
    for (int shift = 0; shift < 64; shift += 7) {
      int group = readByte();
      value |= (long) (group & 0x7F) << shift;
      if (group < 0x80) {
        return value;
      }
    }
    throw new MalformedException("a number is too long");
  }

  /** A signed varint: 0, 1, 2, 3 stand for 0, -1, 1, -2. */
  public long readZigzag() {
    long value = readVarint();
    return (value >>> 1) ^ -(value & 1);
  }
}
