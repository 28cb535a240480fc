/** Zip archives. Sizes and checksums are verified, which the libraries that read their parts omit. */
import { Buffer } from "node:buffer";
import { crc32, inflateRawSync } from "node:zlib";
import { MOST_UNZIPPED_MB, MOST_ZIP_ENTRIES, refusePast } from "../limits.ts";

function entriesOf(zip: Buffer) {
  const end = zip.lastIndexOf("PK\x05\x06", undefined, "latin1");
  const long = (at: number) => Number(zip.readBigUInt64LE(at));
  let at = zip.readUInt32LE(end + 16);
  if (at === 0xffffffff) at = long(long(end - 12) + 48);
  const entries = [];
  while (at < end && zip.readUInt32LE(at) === 0x02014b50) {
    const extras = at + 46 + zip.readUInt16LE(at + 28);
    const comment = extras + zip.readUInt16LE(at + 30);
    // Zip64 moves any of these three to an extra field.
    let extra = extras;
    while (extra < comment - 3 && zip.readUInt16LE(extra) !== 1) {
      extra += 4 + zip.readUInt16LE(extra + 2);
    }
    extra -= 4;
    const [size, packed, offset] = [24, 20, 42].map((field) => zip.readUInt32LE(at + field))
      .map((value) => value === 0xffffffff ? long(extra += 8) : value);
    const name = zip.toString("utf8", at + 46, extras).replaceAll("\\", "/");
    const [method, checksum] = [zip.readUInt16LE(at + 10), zip.readUInt32LE(at + 16)];
    refusePast(
      MOST_ZIP_ENTRIES,
      entries.push({ name, method, checksum, size, packed, offset }),
      "or more files in it",
    );
    at = comment + zip.readUInt16LE(at + 32);
  }
  return entries;
}

/** The files whose names pass `wanted`. Throws a plain error if the archive is damaged. */
export function unzip(
  bytes: Uint8Array,
  wanted: (name: string) => boolean = () => true,
): Map<string, Buffer> {
  const zip = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = entriesOf(zip).filter(({ name }) =>
    !/\/$|^__MACOSX\//.test(name) && wanted(name)
  );
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  refusePast(MOST_UNZIPPED_MB, total / 1e6, "MB once unzipped");
  return new Map(entries.map(({ name, method, checksum, size, packed, offset }) => {
    const start = offset + 30 + zip.readUInt16LE(offset + 26) + zip.readUInt16LE(offset + 28);
    const stored = zip.subarray(start, start + packed);
    const content = method === 0 ? stored : inflateRawSync(stored, { maxOutputLength: size + 1 });
    if (content.length !== size || (size > 0 && crc32(content) !== checksum)) {
      throw new Error(`${name} fails its checksum`);
    }
    return [name, content];
  }));
}
