// Loaded into a server with --require, and so into its threads. While the file that TEST_QUOTA_FILE names exists,
// TEST_QUOTA_DIR cannot grow past the number of bytes in it. As under a real quota, statfs shows nothing of this.
/* eslint-disable @typescript-eslint/no-require-imports */
const fs = require("node:fs");
const { errno } = require("node:os").constants;
const { join } = require("node:path");

const { TEST_QUOTA_FILE, TEST_QUOTA_DIR } = process.env;

const blocksOf = (file) => fs.statSync(file, { throwIfNoEntry: false })?.blocks ?? 0;
const used = () =>
  fs
    .readdirSync(TEST_QUOTA_DIR, { recursive: true })
    .reduce((sum, name) => sum + 512 * blocksOf(join(TEST_QUOTA_DIR, name)), 0);

// Measuring is slow, so the room is counted down, and measured again when it has run out.
let room = 0;
const { writeSync } = fs;
fs.writeSync = (fd, buffer, ...rest) => {
  const [, length = buffer.length, position] = rest;
  const file = fs.existsSync(TEST_QUOTA_FILE) ? fs.fstatSync(fd) : undefined;
  if (file?.isFile() && (position ?? file.size) + length > file.blocks * 512) {
    if (room < length) room = Number(fs.readFileSync(TEST_QUOTA_FILE, "utf8")) - used();
    const code = `Unknown system error -${errno.EDQUOT}`;
    if (room < length) throw Object.assign(new Error(code), { code, errno: -errno.EDQUOT });
    room -= length;
  } else if (!file) room = 0;
  return writeSync(fd, buffer, ...rest);
};
