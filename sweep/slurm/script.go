package slurm

import (
	"fmt"
	"regexp"
	"strings"
)

// arrayScript writes in the number of shards, since Slurm's own count is only that of the array as submitted,
// and a user may submit some of its tasks again. With exec, Slurm's SIGTERM reaches the process that holds the runs.
func (o Options) arrayScript(name, dir string) string {
	array := fmt.Sprintf("--array=0-%d", o.Tasks-1)
	if o.AtOnce > 0 {
		array += fmt.Sprintf("%%%d", o.AtOnce)
	}
	command := fmt.Sprintf(`exec %s task %s --shard "$SLURM_ARRAY_TASK_ID/%d" --workers "${SLURM_CPUS_PER_TASK:-%d}"`,
		shellWord(o.Program), shellWord(dir), o.Tasks, o.CPUs)
	if o.Timeout > 0 {
		command += " --timeout " + shellWord(o.Timeout.String())
	}
	return o.header(jobName(name), dir, "task-%A-%a.log", array, fmt.Sprint("--cpus-per-task=", o.CPUs)) + command + "\n"
}

// finalScript logs what is missing, and writes the table of what is not. It registers the job's study first,
// since another may have run in the folder after the last task began.
func (o Options) finalScript(name, dir string) string {
	program, store := shellWord(o.Program), shellWord(storeOf(dir))
	return o.header(jobName(name)+"-table", dir, "table-%j.log") + fmt.Sprintf(`%[1]s task %[3]s --register
%[1]s status %[2]s
set -e
cd %[3]s
%[1]s table %[2]s --format csv > table.csv.new
mv table.csv.new table.csv
%[1]s table %[2]s > %[4]s.new
mv %[4]s.new %[4]s
`, program, store, shellWord(dir), tableName)
}

func (o Options) header(name, dir, log string, more ...string) string {
	// In the name of a log, Slurm expands % unless it is doubled, and nothing at all if there is a backslash.
	output := strings.ReplaceAll(dir, "%", "%%") + "/" + log
	if strings.Contains(dir, `\`) {
		output = strings.ReplaceAll(dir, `\`, `\\`) + "/all.log"
	}
	options := append([]string{"--job-name=" + name, "--nodes=1", "--ntasks=1"}, more...)
	limit, _ := o.minutes() // Check has passed
	for _, pair := range [][2]string{
		{"--time=", limit}, {"--mem=", strings.ToUpper(memory.ReplaceAllString(o.Memory, "$1$2"))},
		{"--partition=", o.Partition}, {"--account=", o.Account},
	} {
		if pair[1] != "" {
			options = append(options, pair[0]+pair[1])
		}
	}
	// Without append, a requeued task would wipe the log of its first attempt.
	options = append(options, "--requeue", "--open-mode=append", "--chdir="+dir, "--output="+output)
	var script strings.Builder
	script.WriteString("#!/bin/sh\n")
	for _, option := range append(options, o.Extra...) {
		fmt.Fprintf(&script, "#SBATCH %s\n", directiveWord(option))
	}
	return script.String() + "\n"
}

var (
	plainWord = regexp.MustCompile(`^[\w./:@%+=,-]+$`)
	notInName = regexp.MustCompile(`[^\w.-]+`)
)

func jobName(study string) string {
	name := notInName.ReplaceAllString(study, "-")
	return "airsweep-" + name[:min(len(name), 50)]
}

func shellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// directiveWord quotes for sbatch, which reads #SBATCH lines itself and expands nothing in them.
func directiveWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(word) + `"`
}
