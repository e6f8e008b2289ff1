package slurm

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/airsweep/airsweep/engine"
	"github.com/airsweep/airsweep/internal/fault"
)

// Options say what to ask of Slurm. An empty one leaves the choice to the cluster.
type Options struct {
	// Program is the path of airsweep on the nodes.
	Program string
	// Tasks is the size of the array, and CPUs the number that each task gets.
	Tasks, CPUs int
	// AtOnce, unless it is 0, is the most tasks that run at a time.
	AtOnce int
	// Time is each task's limit, in Slurm's form, such as "1-12:00:00", or with a unit, such as "90min".
	Time string
	// Memory is each task's, such as "4G".
	Memory             string
	Partition, Account string
	// Extra are further options for sbatch, each one word such as "--qos=low". Both jobs get them.
	Extra []string
	// Timeout, unless it is 0, fails a run that takes longer.
	Timeout time.Duration
}

// mostTasks is the highest MaxArraySize that Slurm takes.
const mostTasks = 4_000_001

var (
	slurmTime = regexp.MustCompile(`^(\d+-)?\d+(:\d+){0,2}$`)
	memory    = regexp.MustCompile(`(?i)^(\d+) ?(?:([KMGT])(?:i?B)?)?$`)
	option    = regexp.MustCompile(`^(--[a-z][a-z-]*(=|$)|-[A-Za-z])`)
	// ours are the options that would break the division into shards, or the chain of the two jobs.
	ours = []string{"--array", "-a", "--wrap", "--wait", "-W", "--test-only", "--clusters", "-M"}
)

// Check reports the first option that is wrong, or a store that a script cannot name, as bad input.
func (o Options) Check(store string) error {
	_, timeErr := o.minutes()
	switch {
	case o.Tasks < 1 || o.Tasks > mostTasks:
		return fault.Inputf("--tasks %d: give from 1 to the limit of %d", o.Tasks, mostTasks)
	case o.CPUs < 1 || o.CPUs > 65533:
		return fault.Inputf("--cpus %d: give from 1 to the limit of 65533", o.CPUs)
	case o.AtOnce < 0:
		return fault.Inputf("--at-once %d: give 1 or more", o.AtOnce)
	case timeErr != nil:
		return fault.Inputf("--time %q: write a limit such as 90min, 2h or 1-12:00:00", o.Time)
	case o.Memory != "" && !memory.MatchString(o.Memory):
		return fault.Inputf("--memory %q: write a whole amount such as 500M or 4G", o.Memory)
	}
	for _, extra := range o.Extra {
		name := strings.TrimSuffix(option.FindString(extra), "=")
		if name == "" || strings.HasPrefix(extra, name+" ") {
			return fault.Inputf("--sbatch %q: give one option, joined to its value, as in --sbatch=--qos=low", extra)
		}
		if slices.Contains(ours, name) {
			return fault.Inputf("--sbatch %q: submit cannot work with that option; see airsweep submit --help", extra)
		}
	}
	for _, word := range append([]string{store, o.Program, o.Partition, o.Account}, o.Extra...) {
		if strings.ContainsFunc(word, unicode.IsControl) {
			return fault.Inputf("%q holds a line break or another control character, which a batch script cannot", word)
		}
	}
	return nil
}

// minutes gives the time limit in a form that Slurm reads.
func (o Options) minutes() (string, error) {
	if o.Time == "" || slurmTime.MatchString(o.Time) {
		return o.Time, nil
	}
	limit, err := time.ParseDuration(o.Time)
	if err != nil || limit <= 0 {
		var value any
		value, err = engine.Duration(time.Second, 365*24*time.Hour).Parse(o.Time)
		limit, _ = value.(time.Duration)
	}
	return fmt.Sprint(int64((limit + time.Minute - 1) / time.Minute)), err
}
