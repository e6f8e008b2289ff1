package cli

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/airsweep/airsweep/internal/fault"
	"github.com/airsweep/airsweep/internal/suggest"
)

// flagsFirst moves a command's flags before its arguments, since urfave/cli stops at the first argument.
func flagsFirst(commands []*cli.Command, args []string) []string {
	if len(args) == 0 {
		return args
	}
	i := slices.IndexFunc(commands, func(c *cli.Command) bool { return c.HasName(args[0]) })
	if i < 0 {
		return args
	}
	command, flags := commands[i], []string{args[0]}
	if len(command.Subcommands) > 0 {
		return append(flags, flagsFirst(command.Subcommands, args[1:])...)
	}
	var plain []string
	for rest := args[1:]; len(rest) > 0; rest = rest[1:] {
		switch word := rest[0]; {
		case word == "--":
			plain, rest = append(plain, rest[1:]...), rest[:1]
		case word == "-h" || word == "--help":
			return []string{args[0], word}
		case len(word) < 2 || word[0] != '-':
			plain = append(plain, word)
		case !takesValue(command, strings.TrimLeft(word, "-")):
			flags = append(flags, word)
		case len(rest) == 1:
			return append(flags, word) // the parser reports the missing value
		default:
			flags, rest = append(flags, word, rest[1]), rest[1:]
		}
	}
	return append(append(flags, "--"), plain...)
}

func takesValue(command *cli.Command, name string) bool {
	return slices.ContainsFunc(command.Flags, func(flag cli.Flag) bool {
		_, isSwitch := flag.(*cli.BoolFlag)
		return !isSwitch && slices.Contains(flag.Names(), name)
	})
}

func usageError(c *cli.Context, err error, _ bool) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return fault.Inputf("%v; see %s --help", err, c.Command.HelpName)
	}
	var names []string
	for _, flag := range c.Command.Flags {
		names = append(names, "--"+flag.Names()[0])
	}
	return fault.Inputf("%s has no flag --%s%s", c.Command.Name, name, suggest.Hint("--"+name, names))
}

// arguments returns a command's arguments, if there are from fewest to most of them.
func arguments(c *cli.Context, fewest, most int) ([]string, error) {
	args := c.Args().Slice()
	switch usage := c.Command.HelpName + " " + c.Command.ArgsUsage; {
	case len(args) < fewest:
		return nil, fault.Inputf("an argument is missing; usage: %s", usage)
	case len(args) > most:
		return nil, fault.Inputf("%q is one argument too many; usage: %s", args[most], usage)
	}
	return args, nil
}

// example is the part of a help page that shows a command in use.
func example(lines ...string) string { return "Example:\n  " + strings.Join(lines, "\n  ") }

// choose returns the value of a flag that takes one of some words.
func choose(c *cli.Context, flag string, words ...string) (string, error) {
	word := strings.ToLower(strings.TrimSpace(c.String(flag)))
	if !slices.Contains(words, word) {
		return "", fault.Inputf("--%s: %q is not a choice%s", flag, c.String(flag), suggest.Hint(word, words))
	}
	return word, nil
}
