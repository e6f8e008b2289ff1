package command

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// mostFiles keeps a slip such as "depends: [/]" from reading a whole disk.
const mostFiles = 100_000

// files finds and hashes what a study's results depend on, once for all of its points.
type files struct {
	dir   string
	found sync.Map // lookup -> func() (*source, error)
}

type lookup struct{ kind, name string }

// A source is the program, its script, or one entry of depends.
type source struct {
	files []file
	sum   []byte
}

type file struct {
	path     string
	size     int64
	modified time.Time
	sum      string
}

func (f *files) once(key lookup, find func() (*source, error)) (*source, error) {
	cached, ok := f.found.Load(key)
	if !ok {
		cached, _ = f.found.LoadOrStore(key, sync.OnceValues(find))
	}
	return cached.(func() (*source, error))()
}

// locate makes a path absolute, from the study's folder.
func (f *files) locate(name string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(name, "~/") {
		return filepath.Join(home, name[2:])
	}
	if filepath.IsAbs(name) {
		return name
	}
	dir, _ := filepath.Abs(f.dir)                  // without a working folder, opening the path fails
	return dir + string(filepath.Separator) + name // Join would undo ".." across a symbolic link
}

// program finds a bare name on the PATH, as a shell does, and any other from the study's folder.
func (f *files) program(name string) (*source, error) {
	return f.once(lookup{"program", name}, func() (*source, error) {
		sought, bare := name, filepath.Base(name) == name
		if !bare {
			sought = f.locate(name)
		}
		path, err := exec.LookPath(sought)
		if err == nil {
			return oneFile(path)
		}
		switch beside := isFile(f.locate(name)); {
		case beside && bare:
			return nil, fmt.Errorf("%s is not on the PATH; for the file beside the study, write ./%[1]s", name)
		case beside:
			return nil, fmt.Errorf("%s is not executable; use chmod +x, or put its interpreter first", name)
		case strings.Contains(name, " "):
			return nil, fmt.Errorf("there is no program %q; no shell is used, so make each argument an item of the list", name)
		case bare:
			return nil, fmt.Errorf("there is no program %q on the PATH", name)
		}
		return nil, fmt.Errorf("there is no program %q; paths are relative to the study file", name)
	})
}

var interpreter = regexp.MustCompile(`(?i)^(python|pypy|py|sh|bash|dash|zsh|node|perl|ruby|php|lua|julia|rscript|octave|tclsh|ns|java|pwsh)[\d.]*(\.exe)?$`)

var (
	// A launcher runs the command that follows its own options.
	launcher   = regexp.MustCompile(`(?i)^(env|nice|time|timeout|taskset|stdbuf|mpirun|mpiexec|srun|uv|poetry|conda)(\.exe)?$`)
	scriptName = regexp.MustCompile(`(?i)\.(py|sh|bash|js|mjs|pl|rb|php|lua|jl|r|m|tcl|jar|java|ps1)$`)
)

// script is the file that an interpreter is asked to run, which is the real program. It is nil if there is none.
// Other arguments never count unasked, since they may name what the program writes.
func (f *files) script(args []string) *source {
	interprets := func(arg string) bool { return interpreter.MatchString(filepath.Base(arg)) }
	at := 0
	if launcher.MatchString(filepath.Base(args[0])) {
		at = max(slices.IndexFunc(args, interprets), 0)
	} else if !interprets(args[0]) {
		return nil
	}
	// An interpreter's first operand may be an option's value, as in "python -W ignore sim.py".
	// After that, only a script's name will do.
	first := interprets(args[at])
	for _, arg := range args[at+1:] {
		if strings.HasPrefix(arg, "-") {
			continue
		}
		if first || scriptName.MatchString(arg) {
			if found, err := f.once(lookup{"script", arg}, func() (*source, error) { return oneFile(f.locate(arg)) }); err == nil {
				return found
			}
		}
		first = false
	}
	return nil
}

// dependency hashes a file, all that a folder holds, or all that a pattern matches.
func (f *files) dependency(name string) (*source, error) {
	return f.once(lookup{"depends", name}, func() (*source, error) {
		root := f.locate(name)
		if isFile(root) {
			return oneFile(root)
		}
		pattern := "*"
		if wild := strings.IndexAny(name, "*?["); wild >= 0 && !isFolder(root) {
			fixed := strings.LastIndexAny(name[:wild], "/"+string(filepath.Separator)) + 1
			root, pattern = f.locate(name[:fixed]), filepath.ToSlash(name[fixed:])
		}
		paths, err := gather(os.DirFS(root), pattern)
		if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", name, err)
		}
		if len(paths) == 0 || name == "" {
			return nil, fmt.Errorf("there is no file at %q; paths are relative to the study file", name)
		}
		return manyFiles(root, paths)
	})
}

// gather lists the files that match a pattern, or lie in folders that do, but for hidden ones and Python's cache.
func gather(folder fs.FS, pattern string) ([]string, error) {
	matches, err := fs.Glob(folder, pattern)
	w := &walk{folder: folder}
	for i := 0; err == nil && i < len(matches); i++ {
		err = w.visit(matches[i], nil)
	}
	return w.paths, err
}

// A walk follows links, unlike fs.WalkDir, since the program would.
type walk struct {
	folder fs.FS
	paths  []string
}

func (w *walk) visit(name string, above []fs.FileInfo) error {
	info, err := fs.Stat(w.folder, name)
	switch base := path.Base(name); {
	case errors.Is(err, fs.ErrPermission):
		return err
	case err != nil, strings.HasPrefix(base, "."), base == "__pycache__":
		return nil //nolint:nilerr // a link may lead nowhere
	case info.Mode().IsRegular():
		if w.paths = append(w.paths, name); len(w.paths) > mostFiles {
			return fmt.Errorf("the limit is %d files", mostFiles)
		}
		return nil
	case !info.IsDir(), w.holdsResults(name), slices.ContainsFunc(above, func(a fs.FileInfo) bool { return os.SameFile(a, info) }):
		return nil
	}
	entries, err := fs.ReadDir(w.folder, name)
	for i := 0; err == nil && i < len(entries); i++ {
		err = w.visit(name+"/"+entries[i].Name(), append(above, info))
	}
	return err
}

// holdsResults recognises a store, which would otherwise make "depends: [.]" differ after every sweep.
func (w *walk) holdsResults(name string) bool {
	has := func(entry string) bool {
		_, err := fs.Stat(w.folder, name+"/"+entry)
		return err == nil
	}
	return has("studies") && (has("manifest.json") || has(".staging"))
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func oneFile(path string) (*source, error) {
	f, err := hashFile(path)
	if err != nil {
		return nil, err
	}
	return &source{[]file{f}, []byte(f.sum)}, nil
}

// manyFiles counts the files' names below root too, as the program may choose among them.
func manyFiles(root string, names []string) (*source, error) {
	s, sum := &source{}, sha256.New()
	for _, name := range names {
		f, err := hashFile(root + "/" + name)
		if err != nil {
			return nil, err
		}
		s.files = append(s.files, f)
		fmt.Fprintf(sum, "%q %x\n", name, f.sum)
	}
	s.sum = sum.Sum(nil)
	return s, nil
}

func hashFile(path string) (file, error) {
	info, err := os.Stat(path)
	if err != nil {
		return file{}, err
	}
	if !info.Mode().IsRegular() { // a pipe or a device might never end
		return file{}, errors.New(path + " is not an ordinary file")
	}
	content, err := os.Open(path)
	if err != nil {
		return file{}, err
	}
	defer content.Close() //nolint:errcheck // only read
	sum := sha256.New()
	_, err = io.Copy(sum, content)
	return file{path, info.Size(), info.ModTime(), string(sum.Sum(nil))}, err
}

// verify fails if a file is no longer what the run's id says.
func (s *source) verify() error {
	for _, was := range s.files {
		if info, err := os.Stat(was.path); err == nil && info.Size() == was.size && info.ModTime().Equal(was.modified) {
			continue
		}
		if now, err := hashFile(was.path); err != nil || now.sum != was.sum {
			return fmt.Errorf("%s changed during the sweep; run the study again", filepath.Clean(was.path))
		}
	}
	return nil
}
