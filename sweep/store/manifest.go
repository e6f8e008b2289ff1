package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/text"
)

// format rises only for a change that older readers would misread. They ignore keys and files that they do not know.
const format = 1

type manifest struct {
	Format int    `json:"format"`
	Model  string `json:"model"`
	// Study is the hash of the version that ran last.
	Study string `json:"study"`
}

var studyHash = regexp.MustCompile(`^[0-9a-f]{32}$`)

// A newerError is not damage: the file may be sound, and its runs must not be taken for missing.
type newerError int

func (e newerError) Error() string {
	return fmt.Sprintf("it has format version %d, which is newer than the %d that this airsweep reads; "+
		"upgrade airsweep", int(e), format)
}

func isNewer(err error) bool { return errors.As(err, new(newerError)) }

// decode reads JSON that has a format version. It looks at that first, since the rest may have changed.
func decode(data []byte, into any) error {
	data, err := text.Decode(data)
	if err != nil {
		return err
	}
	var head struct{ Format int }
	switch err := json.Unmarshal(data, &head); {
	case err != nil:
		return err
	case head.Format > format:
		return fault.Input(newerError(head.Format))
	case head.Format < 1:
		return errors.New("it has no format version")
	}
	return json.Unmarshal(data, into)
}

func parseManifest(data []byte) (manifest, error) {
	var m manifest
	if err := decode(data, &m); err != nil {
		return m, err
	}
	if m.Model == "" || !studyHash.MatchString(m.Study) {
		return m, errors.New("it does not name a model and a study")
	}
	return m, nil
}

var errNoManifest = errors.New("holds no results")

func (d disk) readManifest() (manifest, error) {
	if info, err := os.Stat(d.dir); err == nil && !info.IsDir() {
		return manifest{}, fault.Inputf("%s is a file, not a folder of results such as results/quickstart", d.dir)
	}
	data, err := os.ReadFile(d.path(manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		return manifest{}, fault.Inputf("%s %w; give a folder that airsweep run wrote", d.dir, errNoManifest)
	} else if err != nil {
		return manifest{}, err
	}
	m, err := parseManifest(data)
	switch {
	case isNewer(err):
		return m, fmt.Errorf("%s: %w", d.dir, err)
	case err != nil:
		return m, fault.Inputf("%s is not airsweep's, or is damaged: %v; if the folder does hold airsweep's results, "+
			"remove that file and run the study again, which keeps the finished runs", d.path(manifestName), err)
	}
	return m, nil
}

func (d disk) writeManifest(m manifest) error {
	if current, err := d.readManifest(); err == nil && current == m {
		return nil
	}
	data, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return d.replace(d.path(manifestName), append(data, '\n'))
}

// litter is what systems and tools leave in a folder that their user would call empty.
var litter = []string{".DS_Store", "Thumbs.db", "desktop.ini", "lost+found", ".gitkeep", ".gitignore"}

// admit checks, without writing, that the folder is missing, empty, being set up, or a store of the model.
func (d disk) admit(model string) error {
	// The listing comes first: another run may add the manifest, and then more, at any moment.
	entries, listErr := os.ReadDir(d.dir)
	switch m, err := d.readManifest(); {
	case err == nil && m.Model != model:
		return fault.Inputf("%s holds results of the model %s, not %s; choose another folder with --out", d.dir, m.Model, model)
	case !errors.Is(err, errNoManifest):
		return err
	case listErr != nil && !errors.Is(listErr, fs.ErrNotExist):
		return listErr
	}
	ours := litter
	if exists(d.path(stagingName)) || d.holdsStudy() {
		ours = append([]string{stagingName, studiesName, inputsName, partsName, jobsName}, litter...)
	}
	for _, entry := range entries {
		if !slices.Contains(ours, entry.Name()) {
			return fault.Inputf("%s holds other files, such as %s; choose a new or empty folder with --out", d.dir, entry.Name())
		}
	}
	return nil
}

func (d disk) holdsStudy() bool {
	hashes, _ := d.list(studiesName)
	return slices.ContainsFunc(hashes, func(hash string) bool {
		return studyHash.MatchString(hash) && exists(d.path(studiesName, hash, studyName))
	})
}

// list gives the sorted names of the folders in one of the store's folders.
func (d disk) list(folder string) ([]string, error) {
	entries, err := os.ReadDir(d.path(folder))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []string
	for _, entry := range entries {
		if !entry.Type().IsRegular() && entry.Name()[0] != '.' {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// A seal wraps the description of a part or a study, so that damage to the description is noticed too.
type seal struct {
	Format int `json:"format"`
	// CRC32C is that of Content without white space.
	CRC32C  uint32          `json:"crc32c"`
	Content json.RawMessage `json:"content"`
}

func (d disk) writeSealed(path string, content any) error {
	data, err := json.Marshal(content)
	if err == nil {
		data, err = json.MarshalIndent(seal{format, crc32.Checksum(data, castagnoli), data}, "", " ")
	}
	if err != nil {
		return err
	}
	return d.writeBytes(path, append(data, '\n'))
}

func readSealed(path string, content any) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	if err := unseal(data, content); err != nil {
		return fmt.Errorf("%s: %w", filepath.Base(path), err)
	}
	return nil
}

func unseal(data []byte, content any) error {
	var s seal
	if err := decode(data, &s); err != nil {
		return err
	}
	var compact bytes.Buffer
	if json.Compact(&compact, s.Content) != nil || crc32.Checksum(compact.Bytes(), castagnoli) != s.CRC32C {
		return errors.New("it does not match its checksum")
	}
	return json.Unmarshal(s.Content, content)
}
