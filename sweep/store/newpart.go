package store

import (
	"fmt"
	"path/filepath"

	"github.com/airsweep/airsweep/sweep/store/internal/columnar"
)

// These are variables for the sake of tests.
var (
	// groupCells is the size of a row group, and so bounds the memory of writers and readers.
	groupCells = 1 << 20
	// partBytes is the size at which a part is closed.
	partBytes int64 = 256 << 20
)

// A newPart is a part being written. After an error it must be abandoned.
type newPart struct {
	disk disk
	part part
	open map[string]*tableFile
}

type tableFile struct {
	*newFile
	sink columnar.Sink
	rows int64
}

// newPart starts a part of the same model and tables as another. It writes nothing until it has rows.
func (d disk) newPart(like *part) *newPart {
	return &newPart{
		disk: d, open: map[string]*tableFile{},
		part: part{Model: like.Model, Revision: like.Revision, Logged: like.Logged, Open: like.Open},
	}
}

// write adds a row group to a table, and empties the block.
func (n *newPart) write(table string, block *columnar.Block) (err error) {
	if block.Len == 0 {
		return nil
	}
	if n.part.dir == "" {
		if n.part.dir, err = n.disk.stage(); err != nil {
			return err
		}
	}
	f := n.open[table]
	if f == nil {
		file, err := n.disk.create(n.part.path(table))
		if err != nil {
			return err
		}
		f = &tableFile{newFile: file, sink: columnar.NewParquet(file, block.Columns)}
		n.open[table] = f
	}
	f.rows += int64(block.Len)
	defer block.Resize(0)
	return f.sink.Write(block)
}

func (n *newPart) bytes() (total int64) {
	for _, f := range n.open {
		total += f.sum.Bytes + int64(f.Buffered())
	}
	return total
}

// commit makes the part visible, if it has any rows, and leaves n ready for another.
func (n *newPart) commit() error {
	if n.part.dir == "" {
		return nil
	}
	defer n.abandon()
	n.part.Files = map[string]partFile{}
	for table, f := range n.open {
		if err := f.sink.Close(); err != nil {
			return err
		}
		if err := f.finish(); err != nil {
			return err
		}
		n.part.Files[table] = partFile{f.rows, f.sum}
	}
	if err := n.disk.writeSealed(filepath.Join(n.part.dir, partName), &n.part); err != nil {
		return err
	}
	return n.disk.commit(n.part.dir, n.disk.path(partsName, uniqueName()))
}

// abandon forgets what was written since the last commit.
func (n *newPart) abandon() {
	for _, f := range n.open {
		f.abandon()
	}
	clear(n.open)
	if n.part.dir != "" {
		n.disk.discard(n.part.dir)
		n.part.dir = ""
	}
}

func (d disk) cannotWrite(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot store results in %s: %w", d.dir, err)
}

func (n *newPart) writeAll(tables []string, blocks []*columnar.Block) error {
	for i, block := range blocks {
		if err := n.write(tables[i], block); err != nil {
			return err
		}
	}
	return nil
}
