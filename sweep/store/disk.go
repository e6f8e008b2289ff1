package store

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// The names in a store's folder.
const (
	manifestName = "manifest.json"
	studiesName  = "studies"
	inputsName   = "inputs"
	partsName    = "parts"
	jobsName     = "jobs" // package slurm's
	stagingName  = ".staging"
)

// A disk is a store's folder. Everything is written in its staging folder, synced, and then renamed
// into place, so that a crash at any moment leaves either all of a change or none.
type disk struct {
	dir string
	// before, if set, is called before each operation, and can make it fail. Tests inject faults with it.
	before func(operation, path string) error
}

// syncFile is a variable so that tests, which make thousands of stores, need not wait for the disk.
var syncFile = (*os.File).Sync

func (d disk) path(names ...string) string {
	return filepath.Join(append([]string{d.dir}, names...)...)
}

func (d disk) do(operation, path string, act func() error) error {
	if d.before != nil {
		if err := d.before(operation, path); err != nil {
			return err
		}
	}
	return act()
}

// uniqueName sorts by time, and is the same in no two processes.
func uniqueName() string {
	now := time.Now().UTC().Format("20060102-150405.000000")
	return strings.Replace(now, ".", "-", 1) + "-" + strings.ToLower(rand.Text()[:12])
}

func (d disk) mkdir(path string) error {
	return d.do("mkdir", path, func() error { return os.MkdirAll(path, 0o777) })
}

// stage makes a private folder to write in. The caller discards it, whether or not it was committed.
func (d disk) stage() (string, error) {
	path := d.path(stagingName, uniqueName())
	return path, d.mkdir(path)
}

// discard removes a staged folder. If that fails, a later clearStale will.
func (d disk) discard(staged string) {
	_ = d.do("remove", staged, func() error { return os.RemoveAll(staged) })
}

// commit renames a file or a folder whose files are synced, and makes the rename last.
func (d disk) commit(staged, target string) error {
	parent := filepath.Dir(target)
	if err := d.sync(staged); err != nil {
		return err
	}
	if !exists(parent) {
		if err := errors.Join(d.mkdir(parent), d.sync(d.dir)); err != nil {
			return err
		}
	}
	if err := d.rename(staged, target); err != nil {
		return err
	}
	return d.sync(parent)
}

// commitShared is commit for a folder that another process may be making too, with the same content.
func (d disk) commitShared(staged, target string) error {
	err := d.commit(staged, target)
	if err != nil && exists(staged) && exists(target) {
		return nil
	}
	return err
}

func (d disk) rename(from, to string) error {
	return d.do("rename", to, func() error {
		err := os.Rename(from, to)
		// Windows refuses while another process, such as a virus scanner, has a file open.
		for try := 0; try < 20 && runtime.GOOS == "windows" && errors.Is(err, fs.ErrPermission); try++ {
			time.Sleep(50 * time.Millisecond)
			err = os.Rename(from, to)
		}
		return err
	})
}

// sync makes a folder's entries last, where the system has a way to.
func (d disk) sync(path string) error {
	return d.do("sync", path, func() error {
		if runtime.GOOS == "windows" {
			return nil
		}
		folder, err := os.Open(path)
		if err != nil {
			return err
		}
		if err = syncFile(folder); errors.Is(err, syscall.EINVAL) || errors.Is(err, errors.ErrUnsupported) {
			err = nil
		}
		return errors.Join(err, folder.Close())
	})
}

// retire removes a folder by one rename, so that nobody sees half of it. It may be gone already.
func (d disk) retire(path string) error {
	bin, err := d.stage()
	if err != nil {
		return err
	}
	defer d.discard(bin)
	if err := d.rename(path, filepath.Join(bin, "retired")); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// staleAfter is how long a staged folder must lie untouched to count as left by a killed process.
const staleAfter = 7 * 24 * time.Hour

// clearStale is only tidying, so it ignores errors.
func (d disk) clearStale() {
	entries, _ := os.ReadDir(d.path(stagingName))
	for _, entry := range entries {
		path, fresh := d.path(stagingName, entry.Name()), false
		err := filepath.Walk(path, func(_ string, info fs.FileInfo, err error) error {
			fresh = fresh || err == nil && time.Since(info.ModTime()) < staleAfter
			return err
		})
		if err == nil && !fresh {
			_ = d.retire(path)
		}
	}
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// A checksum tells whether a file is as it was written.
type checksum struct {
	Bytes  int64  `json:"bytes"`
	CRC32C uint32 `json:"crc32c"`
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func (c *checksum) Write(p []byte) (int, error) {
	c.Bytes, c.CRC32C = c.Bytes+int64(len(p)), crc32.Update(c.CRC32C, castagnoli, p)
	return len(p), nil
}

// checkSize is the cheap half of verify.
func (c checksum) checkSize(path string) error {
	info, err := os.Stat(path)
	if err == nil && info.Size() != c.Bytes {
		return fmt.Errorf("%s has %d bytes, not %d", filepath.Base(path), info.Size(), c.Bytes)
	}
	return err
}

func (c checksum) verify(path string) error { return c.copyTo(io.Discard, path) }

// copyTo copies a file, and fails at the end unless it has this checksum.
func (c checksum) copyTo(w io.Writer, path string) error {
	source, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = source.Close() }()
	var found checksum
	buffer := make([]byte, min(max(c.Bytes, 1), 256<<10))
	if _, err := io.CopyBuffer(io.MultiWriter(w, &found), struct{ io.Reader }{source}, buffer); err != nil {
		return err
	}
	if found != c {
		return fmt.Errorf("%s does not match its checksum", filepath.Base(path))
	}
	return nil
}

// A newFile is a file being written in a staged folder.
type newFile struct {
	*bufio.Writer
	disk disk
	file *os.File
	sum  checksum
}

func (d disk) create(path string) (*newFile, error) {
	f := &newFile{disk: d}
	f.Writer = bufio.NewWriterSize(writerFunc(f.write), 64<<10)
	return f, d.do("create", path, func() (err error) {
		f.file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return err
	})
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func (f *newFile) write(p []byte) (int, error) {
	err := f.disk.do("write", f.file.Name(), func() error {
		_, err := f.file.Write(p)
		return err
	})
	if err != nil {
		return 0, err
	}
	return f.sum.Write(p)
}

// finish syncs and closes the file.
func (f *newFile) finish() error {
	defer f.abandon()
	if err := f.Flush(); err != nil {
		return err
	}
	if err := f.disk.do("sync", f.file.Name(), func() error { return syncFile(f.file) }); err != nil {
		return err
	}
	return f.disk.do("close", f.file.Name(), f.file.Close)
}

// abandon does nothing to a finished file.
func (f *newFile) abandon() { _ = f.file.Close() }

// write makes a file in a staged folder.
func (d disk) write(path string, fill func(io.Writer) error) (checksum, error) {
	f, err := d.create(path)
	if err != nil {
		return checksum{}, err
	}
	defer f.abandon()
	if err := fill(f); err != nil {
		return checksum{}, err
	}
	err = f.finish()
	return f.sum, err
}

func (d disk) writeBytes(path string, data []byte) error {
	_, err := d.write(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	return err
}

// replace gives a file its content by one rename.
func (d disk) replace(target string, data []byte) error {
	staged, err := d.stage()
	if err != nil {
		return err
	}
	defer d.discard(staged)
	path := filepath.Join(staged, filepath.Base(target))
	if err := d.writeBytes(path, data); err != nil {
		return err
	}
	return d.commit(path, target)
}
