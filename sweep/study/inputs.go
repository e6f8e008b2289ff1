package study

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/airsweep/airsweep/engine"
)

// An opener finds an input file by the name that a study gives it.
type opener func(name string) (fs.File, error)

func inFolder(dir string) opener {
	return func(name string) (fs.File, error) {
		if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(name, "~/") {
			name = filepath.Join(home, name[2:])
		}
		if !filepath.IsAbs(name) {
			name = dir + string(filepath.Separator) + name // Join would undo ".." across a symbolic link
		}
		if err := ordinary(os.Stat(name)); err != nil {
			return nil, err
		}
		return os.Open(name)
	}
}

func inFS(files fs.FS) opener {
	return func(name string) (fs.File, error) {
		if files == nil {
			return nil, fs.ErrNotExist
		}
		name = path.Clean(name)
		info, err := fs.Stat(files, name)
		if err != nil && !fs.ValidPath(name) && (errors.Is(err, fs.ErrInvalid) || !strings.HasPrefix(name, "../")) {
			err = errors.New("it lies outside the study's folder")
		}
		if err := ordinary(info, err); err != nil {
			return nil, err
		}
		return files.Open(name)
	}
}

// ordinary refuses what would never end, or never open: devices and pipes.
func ordinary(info fs.FileInfo, err error) error {
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return errors.New("it is not an ordinary file")
	case info.Size() > maxInputBytes:
		return tooLarge(maxInputBytes)
	}
	return nil
}

type input struct {
	file *engine.File
	err  error
}

// readInput reads each file once, however many points name it.
func (l *loader) readInput(at place) (*engine.File, error) {
	in, seen := l.inputs[at.Value]
	if seen {
		return in.file, in.err
	}
	if in.file = l.stored[at.Value]; in.file == nil {
		in.file, in.err = readFile(l.open, at.Value)
	}
	if in.err != nil && at.Line == lineOfSet && l.options.SetDir != "" {
		in.file, in.err = readFile(inFolder(l.options.SetDir), at.Value)
	}
	switch {
	case errors.Is(in.err, fs.ErrNotExist):
		in.err = fmt.Errorf("there is no file %s; paths are relative to the study file", at.Value)
	case in.err != nil:
		in.err = fmt.Errorf("cannot read %s: %w", at.Value, plainCause(in.err))
	default:
		l.study.frozen.Inputs = append(l.study.frozen.Inputs, in.file)
	}
	l.inputs[at.Value] = in
	return in.file, in.err
}

func readFile(open opener, name string) (*engine.File, error) {
	file, err := open(name)
	if errors.Is(err, fs.ErrNotExist) && strings.Contains(name, `\`) { // a study written on Windows
		file, err = open(strings.ReplaceAll(name, `\`, "/"))
	}
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	data, err := readAtMost(file, maxInputBytes)
	if err == nil && bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		data, err = gunzip(data, maxInputBytes)
	}
	if err != nil {
		return nil, err
	}
	return engine.NewFile(name, data), nil
}

// gunzip unpacks twice: first only to measure, so that a small file that unpacks without end takes no memory.
func gunzip(packed []byte, most int) ([]byte, error) {
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	var size int64
	if err == nil {
		size, err = io.Copy(io.Discard, io.LimitReader(reader, int64(most)+1))
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("the gzip file is damaged or cut short (%w)", err)
	case size > int64(most):
		return nil, fmt.Errorf("unpacked, %w", tooLarge(most))
	}
	if err := reader.Reset(bytes.NewReader(packed)); err != nil {
		return nil, err
	}
	data := make([]byte, size)
	_, err = io.ReadFull(reader, data)
	return data, err
}

func readAtMost(r io.Reader, most int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(most)+1))
	if len(data) > most {
		return nil, tooLarge(most)
	}
	return data, plainCause(err)
}

func tooLarge(most int) error {
	if most >= 1<<30 {
		return fmt.Errorf("the file is too large; the limit is %d GiB", most>>30)
	}
	return fmt.Errorf("the file is too large; the limit is %d MiB", most>>20)
}

// plainCause drops the system call and the path, which the message has already.
func plainCause(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}
