package cli

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/studies"
)

// The scripts ask "completion --words" for candidates, and offer files as well. urfave/cli's own completion
// is not used, since it runs the command being typed when "--" is among the words.
var completionScripts = map[string]string{
	"bash": `_airsweep() {
  mapfile -t COMPREPLY < <(airsweep completion --words -- "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -o plusdirs -F _airsweep airsweep
`,
	"zsh": `#compdef airsweep
_airsweep() {
  compadd -- ${(f)"$(airsweep completion --words -- "${(@)words[2,CURRENT]}" 2>/dev/null)"}
  _files
}
compdef _airsweep airsweep
`,
	"fish": `complete -c airsweep -a '(airsweep completion --words -- (commandline -opc)[2..] (commandline -ct))'
`,
}

func (a *app) completionCommand() *cli.Command {
	return &cli.Command{
		Name:        "completion",
		Usage:       "print a script that completes commands, flags and examples in a shell",
		ArgsUsage:   "bash|zsh|fish",
		Description: example("source <(airsweep completion bash)", "airsweep completion fish | source"),
		Flags:       []cli.Flag{&cli.BoolFlag{Name: "words", Hidden: true}},
		Action: func(c *cli.Context) error {
			if c.Bool("words") {
				_, err := io.WriteString(a.stdout, a.complete(c.App.Commands, c.Args().Slice()))
				return err
			}
			args, err := arguments(c, 1, 1)
			if err != nil {
				return err
			}
			script, ok := completionScripts[args[0]]
			if !ok {
				return fault.Inputf("there is no script for %q; choose bash, zsh or fish", args[0])
			}
			_, err = io.WriteString(a.stdout, script)
			return err
		},
	}
}

// complete lists what the last of the words could become, a line each.
func (a *app) complete(commands []*cli.Command, words []string) string {
	if len(words) == 0 {
		return ""
	}
	begun, command := words[len(words)-1], &cli.Command{Subcommands: commands}
	for _, word := range words[:len(words)-1] {
		if i := slices.IndexFunc(command.Subcommands, func(c *cli.Command) bool { return c.HasName(word) }); i >= 0 {
			command = command.Subcommands[i]
		}
	}
	var lines strings.Builder
	for _, word := range a.candidates(command, strings.HasPrefix(begun, "-")) {
		if strings.HasPrefix(word, begun) {
			fmt.Fprintln(&lines, word)
		}
	}
	return lines.String()
}

func (a *app) candidates(command *cli.Command, flags bool) (words []string) {
	switch {
	case flags:
		for _, flag := range command.VisibleFlags() {
			words = append(words, "--"+flag.Names()[0])
		}
	case strings.Contains(command.ArgsUsage, "STUDY"), strings.Contains(command.ArgsUsage, "EXAMPLE"):
		for _, example := range studies.List() {
			words = append(words, example.Name)
		}
	case strings.Contains(command.ArgsUsage, "MODEL"):
		for _, model := range a.models {
			words = append(words, model.Schema().Name)
		}
	default:
		for _, sub := range command.VisibleCommands() {
			words = append(words, sub.Name)
		}
	}
	return words
}
