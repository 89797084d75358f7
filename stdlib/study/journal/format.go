package journal

import (
	"encoding/binary"
	"hash/crc32"
	"iter"
	"math/bits"
)

// Format is the version of the layout that this release writes. It is described in docs/long-studies.md.
const Format = 1

// BlockSize is the number of consecutive replications that are stored together.
const BlockSize = 256

// A Key names a series of replications: it is a hash of all that decides them.
type Key [32]byte

// A Set holds positions within a block.
type Set [BlockSize / 64]uint64

// Has reports whether the set holds a position.
func (s *Set) Has(slot int) bool { return s[slot/64]>>(slot%64)&1 != 0 }

// Add puts a position into the set.
func (s *Set) Add(slot int) { s[slot/64] |= 1 << (slot % 64) }

// Below counts the positions below a limit.
func (s *Set) Below(limit int) (n int) {
	for i, word := range s {
		if rest := limit - 64*i; rest > 0 {
			n += bits.OnesCount64(word << max(0, 64-rest))
		}
	}
	return n
}

// A record is the magic bytes, a checksum of what follows it, the length of the
// body, and the body, whose first byte is its kind.
const (
	magic      = "\x89HJR"
	headerSize = 12

	kindBuild        = 'B'
	kindStudy        = 'S'
	kindReplications = 'R'

	// The body of kindReplications is the kind, a Key, a block number and entries.
	entriesAt = 1 + len(Key{}) + 4
	// An entry is a position in the block, the length of a replication, and its bytes.
	entryHeaderSize = 5
)

var (
	order      = binary.LittleEndian
	castagnoli = crc32.MakeTable(crc32.Castagnoli)
)

func appendRecord(dst []byte, kind byte, parts ...[]byte) []byte {
	start := len(dst)
	dst = append(dst, magic+"\x00\x00\x00\x00\x00\x00\x00\x00"...)
	dst = append(dst, kind)
	for _, part := range parts {
		dst = append(dst, part...)
	}
	record := dst[start:]
	order.PutUint32(record[8:], uint32(len(record)-headerSize))
	order.PutUint32(record[4:], crc32.Checksum(record[8:], castagnoli))
	return dst
}

func intact(record []byte) bool {
	return len(record) > headerSize && order.Uint32(record[4:]) == crc32.Checksum(record[8:], castagnoli)
}

// BeginEntry starts a replication's entry. Append its bytes, and then call EndEntry.
func BeginEntry(dst []byte, slot int) []byte { return append(dst, byte(slot), 0, 0, 0, 0) }

// EndEntry completes an entry, which is all that was appended since BeginEntry was called.
func EndEntry(entry []byte) { order.PutUint32(entry[1:], uint32(len(entry)-entryHeaderSize)) }

// Entries visits replications by their position in the block. A position may come more than once.
func Entries(data []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for len(data) >= entryHeaderSize {
			end := entryHeaderSize + int64(order.Uint32(data[1:]))
			if end > int64(len(data)) || !yield(int(data[0]), data[entryHeaderSize:end]) {
				return
			}
			data = data[end:]
		}
	}
}
