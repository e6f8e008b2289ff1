package workbench

import (
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/airsweep/airsweep/internal/fault"
)

// A folder is the working folder. Names in it have forward slashes, and lead nowhere else, even through links.
type folder struct {
	path string // absolute, and free of links
	root *os.Root
	// saving is held from checking a file's version until it is replaced.
	saving sync.Mutex
}

func openFolder(dir string) (*folder, error) {
	dir, err := filepath.Abs(dir)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	if err != nil {
		return nil, err
	}
	root, err := os.OpenRoot(dir)
	return &folder{path: dir, root: root}, err
}

func outside(name string) error {
	return refuse(http.StatusForbidden, "%s leads outside the working folder, which the workbench never leaves", name)
}

// check refuses a name that leads outside. The file need not exist.
func (f *folder) check(name string) (fs.FileInfo, error) {
	if !filepath.IsLocal(name) {
		return nil, outside(name)
	}
	info, err := f.root.Stat(name)
	if err != nil && strings.Contains(err.Error(), "escapes") { // os does not export this error
		return nil, outside(name)
	}
	return info, err
}

// Open opens a regular file. Opening a pipe might never return.
func (f *folder) Open(name string) (fs.File, error) {
	info, err := f.check(name)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, fault.Inputf("%s is not a regular file", name)
	}
	return f.root.Open(name)
}

// read returns a file's first bytes.
func (f *folder) read(name string, most int64) ([]byte, error) {
	file, err := f.Open(name)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file, most))
	return data, errors.Join(err, file.Close())
}

// write replaces a file in one step, so that a crash leaves either the old content or the new.
func (f *folder) write(name string, data []byte) error {
	info, err := f.check(name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		err = f.root.MkdirAll(path.Dir(name), 0o777)
	case err == nil && info.Mode().Perm()&0o200 == 0:
		err = fault.Inputf("%s is read-only; save the study under another name", name)
	case err == nil:
		name, err = f.resolve(name) // a link stays a link
	}
	if err != nil {
		return err
	}
	draft := path.Join(path.Dir(name), ".airsweep-"+rand.Text())
	file, err := f.root.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if info != nil {
		_ = file.Chmod(info.Mode().Perm()) // some file systems have no modes
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = f.root.Rename(draft, name)
	}
	if err != nil {
		return errors.Join(err, f.root.Remove(draft))
	}
	return nil
}

// resolve follows the links in as much of a name as exists.
func (f *folder) resolve(name string) (string, error) {
	target, err := filepath.EvalSymlinks(filepath.Join(f.path, name))
	if errors.Is(err, fs.ErrNotExist) && path.Dir(name) != name {
		dir, err := f.resolve(path.Dir(name))
		return path.Join(dir, path.Base(name)), err
	} else if err == nil {
		target, err = filepath.Rel(f.path, target)
	}
	return filepath.ToSlash(target), err
}

// storePath gives the system's path of a folder of results, which need not exist. The store opens files by
// such paths, so every link in the folder is checked first.
func (f *folder) storePath(dir string) (string, error) {
	dir = path.Clean(dir)
	if _, err := f.check(dir); errors.Is(err, fs.ErrNotExist) {
		return filepath.Join(f.path, dir), nil
	} else if err != nil {
		return "", err
	}
	return filepath.Join(f.path, dir), fs.WalkDir(f.root.FS(), dir, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case errors.Is(err, fs.ErrNotExist): // a sweep is moving its files
			return nil
		case err == nil && !entry.IsDir() && !entry.Type().IsRegular():
			return refuse(http.StatusForbidden, "%s is a link or a special file, which results may not hold", name)
		}
		return err
	})
}

// survey finds the files that may be studies, and the folders that may be results, a few levels down.
func (f *folder) survey() (studies, stores []string) {
	const deepest, mostEntries = 3, 20_000 // the working folder may be a home folder
	level, seen := []string{"."}, 0
	for depth := 0; depth <= deepest; depth++ {
		var next []string
		for _, dir := range level {
			if seen > mostEntries {
				return studies, stores
			}
			entries, _ := fs.ReadDir(f.root.FS(), dir) // what cannot be read is not offered
			seen += len(entries) + 1
			if hasEntry(entries, "manifest.json") && hasEntry(entries, "studies") {
				stores = append(stores, dir)
				continue
			}
			for _, entry := range entries {
				switch name := path.Join(dir, entry.Name()); {
				case strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules":
				case entry.IsDir():
					next = append(next, name)
				case isStudyName(name):
					studies = append(studies, name)
				}
			}
		}
		level = next
	}
	return studies, stores
}

func hasEntry(entries []fs.DirEntry, name string) bool {
	return slices.ContainsFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == name })
}

// isStudyName keeps the page from other files, and from hidden folders, where tools keep their settings.
func isStudyName(name string) bool {
	hidden := strings.Contains("/"+filepath.ToSlash(name), "/.")
	return !hidden && slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(path.Ext(name)))
}
