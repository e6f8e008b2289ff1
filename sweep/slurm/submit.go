package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// Submit queues the array and then the final job, and returns their ids. If only the second fails,
// it still returns the id of the first, which goes on.
func (j *Job) Submit(ctx context.Context) (array, final string, err error) {
	if array, err = sbatch(ctx, filepath.Join(j.Dir, arrayName)); err != nil {
		if strings.Contains(err.Error(), "job array") {
			err = fmt.Errorf("%w\n%d tasks may be more than the cluster's MaxArraySize; lower --tasks", err, j.Tasks)
		}
		return "", "", err
	}
	// With afterok, one failed task would leave the final job waiting for ever.
	final, err = sbatch(ctx, "--dependency=afterany:"+array, filepath.Join(j.Dir, finalName))
	return array, final, err
}

// jobID matches "123" or "123;cluster" on a line of its own, as sites wrap sbatch in scripts that say more.
var jobID = regexp.MustCompile(`(?m)^(?:Submitted batch job )?(\d+)(?:;\S+)?\s*$`)

func sbatch(ctx context.Context, args ...string) (string, error) {
	var complaint bytes.Buffer
	cmd := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, args...)...)
	cmd.Stderr = &complaint
	answer, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("sbatch failed (%w): %s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	ids := jobID.FindAllSubmatch(answer, -1)
	if ids == nil {
		return "", fmt.Errorf("sbatch printed %.200q, not a job's id; see squeue before you submit again", answer)
	}
	return string(ids[len(ids)-1][1]), nil
}
