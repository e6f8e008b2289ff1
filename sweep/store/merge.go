package store

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"

	"github.com/airsweep/airsweep/internal/fault"
)

// Merged says what [Merge] did.
type Merged struct {
	// Copied parts were new to the folder, and Present parts were there already.
	Copied, Present int
	// Damaged names the parts that were left out, and why.
	Damaged []error
}

// Merge copies the runs, studies and inputs of some stores into a folder, which then has the study of the first.
// The sources do not change. The folder may be a store already, and merging again copies only what is new.
func Merge(ctx context.Context, dir string, sources ...string) (*Merged, error) {
	return merge(ctx, disk{dir: dir}, sources)
}

func merge(ctx context.Context, d disk, sources []string) (*Merged, error) {
	first, err := agree(sources)
	if err != nil {
		return nil, err
	}
	if err := d.admit(first.Model); err != nil {
		return nil, err
	}
	merged := &Merged{}
	for i, dir := range sources {
		if err := d.copyStudies(disk{dir: dir}); err != nil {
			return nil, err
		}
		if i == 0 {
			if err := d.writeManifest(first); err != nil {
				return nil, d.cannotWrite(err)
			}
		}
		if err := d.copyParts(ctx, disk{dir: dir}, merged); err != nil {
			return nil, err
		}
	}
	return merged, nil
}

// agree returns the first source's manifest, if all are stores of one model.
func agree(sources []string) (first manifest, err error) {
	if len(sources) == 0 {
		return first, fault.Inputf("there is nothing to merge")
	}
	for i, dir := range sources {
		m, err := disk{dir: dir}.readManifest()
		switch {
		case err != nil:
			return first, err
		case i == 0:
			first = m
		case m.Model != first.Model:
			return first, fault.Inputf("%s holds results of the model %s, and %s of %s; a store has one model",
				sources[0], first.Model, dir, m.Model)
		}
	}
	_, err = disk{dir: sources[0]}.readVersion(first.Study)
	return first, err
}

// copyStudies leaves out damaged versions and inputs. No run is lost by that, and running their study restores them.
func (d disk) copyStudies(source disk) error {
	hashes, err := source.list(studiesName)
	if err != nil {
		return err
	}
	for _, hash := range hashes {
		if v, err := source.readVersion(hash); isNewer(err) {
			return err
		} else if err == nil {
			if err := d.copyStudy(source, v); err != nil {
				return d.cannotWrite(err)
			}
		}
	}
	return nil
}

func (d disk) copyStudy(source disk, v *version) error {
	for _, hash := range v.Inputs {
		if file, err := source.readInput(hash); err == nil {
			if err := d.writeInput(file); err != nil {
				return err
			}
		}
	}
	return d.installVersion(v.Hash, func(staged string) error {
		from := source.path(studiesName, v.Hash)
		return errors.Join(
			d.copyFile(staged, filepath.Join(from, pointsName), v.PointsFile),
			d.copySealed(staged, filepath.Join(from, studyName)),
			d.writeBytes(filepath.Join(staged, textName), []byte(v.Text)))
	})
}

func (d disk) copyParts(ctx context.Context, source disk, merged *Merged) error {
	return source.withParts(func(c *census) error {
		if err := c.sift(func(p *part) error { return cmp.Or(context.Cause(ctx), p.blame(p.verify(p.tables()...))) }); err != nil {
			return err
		}
		for _, p := range c.parts {
			if ctx.Err() != nil {
				return context.Cause(ctx)
			}
			name, present := d.nameFor(p)
			if present {
				merged.Present++
				continue
			}
			if err := d.copyPart(p, name); err != nil && !exists(p.dir) {
				return errMoved
			} else if err != nil {
				return d.cannotWrite(err)
			}
			merged.Copied++
		}
		merged.Damaged = append(merged.Damaged, c.damaged...)
		return nil
	})
}

// nameFor keeps a part's name, so that a later merge knows it, unless something else has that name.
func (d disk) nameFor(p *part) (name string, present bool) {
	for name = p.name(); exists(d.path(partsName, name)); name += "-again" {
		there, err := readPart(d.path(partsName, name))
		if err == nil && maps.Equal(there.Files, p.Files) && there.verify(there.tables()...) == nil {
			return name, true
		}
	}
	return name, false
}

func (d disk) copyPart(p *part, name string) error {
	staged, err := d.stage()
	if err != nil {
		return err
	}
	defer d.discard(staged)
	for table, file := range p.Files {
		if err := d.copyFile(staged, p.path(table), file.checksum); err != nil {
			return err
		}
	}
	if err := d.copySealed(staged, filepath.Join(p.dir, partName)); err != nil {
		return err
	}
	return d.commitShared(staged, d.path(partsName, name))
}

func (d disk) copyFile(staged, path string, sum checksum) error {
	_, err := d.write(filepath.Join(staged, filepath.Base(path)), func(w io.Writer) error { return sum.copyTo(w, path) })
	return err
}

// copySealed keeps the keys that a later airsweep may have added.
func (d disk) copySealed(staged, path string) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return d.writeBytes(filepath.Join(staged, filepath.Base(path)), data)
}
