package main

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/solver/engine"
)

// All help is worded in the catalogue "help". A command has the entries NAME_use, NAME_short,
// NAME_long and NAME_example. A flag has NAME--FLAG or, if commands share it, any--FLAG; a word in
// backquotes there names the flag's value.

// describe words the help of every command and flag in the user's language, and returns the
// entries that the catalogue lacks. A command that just runs starts sooner without it.
func (a *app) describe(root *cobra.Command) (missing []string) {
	word := func(arg string, keys ...string) string {
		for _, key := range keys {
			if text := lang.M("help."+key, arg).In(a.language); text != "help."+key {
				return text
			}
		}
		missing = append(missing, keys[0])
		return ""
	}
	var visit func(cmd *cobra.Command)
	visit = func(cmd *cobra.Command) {
		own := cmd.Name()
		name := own
		if cmd.HasParent() && cmd.Parent().Name() == "completion" {
			name = "shell"
		}
		cmd.InitDefaultHelpFlag()
		cmd.InitDefaultVersionFlag()
		if use := word(own, name+"_use"); use != "" {
			cmd.Use = use
		}
		cmd.Short, cmd.Long, cmd.Example = word(own, name+"_short"), word(own, name+"_long"), word(own, name+"_example")
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			flag.Usage = word(strings.Join(engine.MethodNames(), ", "), name+"--"+flag.Name, "any--"+flag.Name)
		})
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	visit(root)
	return missing
}

func (a *app) helpCommand() *cobra.Command {
	return &cobra.Command{
		Use: "help",
		RunE: func(cmd *cobra.Command, args []string) error {
			topic, rest, _ := cmd.Root().Find(args)
			if len(rest) > 0 && topic.HasSubCommands() {
				return usageError{unknownCommand(topic, rest[0])}
			}
			return topic.Help()
		},
	}
}

// synopsis is how a command is typed.
func synopsis(cmd *cobra.Command) string {
	return strings.TrimSuffix(cmd.CommandPath(), cmd.Name()) + cmd.Use
}

func (a *app) printHelp(cmd *cobra.Command, _ []string) {
	a.describe(cmd.Root())
	w := cmd.OutOrStdout()
	heading := func(key string) { fmt.Fprintf(w, "\n%s\n", lang.M(key).In(a.language)) }
	fmt.Fprintln(w, cmd.Long)
	heading("help.usage")
	fmt.Fprintln(w, " ", synopsis(cmd))
	heading("help.examples")
	fmt.Fprintln(w, " ", strings.ReplaceAll(cmd.Example, "\n", "\n  "))
	if cmd.HasSubCommands() {
		var commands [][2]string
		for _, sub := range cmd.Commands() {
			if !sub.Hidden {
				commands = append(commands, [2]string{sub.Name(), sub.Short})
			}
		}
		heading("help.commands")
		writeTerms(w, commands)
	}
	var flags [][2]string
	add := func(flag *pflag.Flag) { flags = append(flags, a.flagHelp(flag)) }
	cmd.LocalFlags().VisitAll(add)
	cmd.InheritedFlags().VisitAll(add)
	heading("help.flags")
	writeTerms(w, flags)
	if !cmd.HasParent() {
		heading("help.more")
	}
}

// flagHelp returns a flag as it is typed, and what it does.
func (a *app) flagHelp(flag *pflag.Flag) [2]string {
	value, usage := pflag.UnquoteUsage(flag)
	short := "    "
	if flag.Shorthand != "" {
		short = "-" + flag.Shorthand + ", "
	}
	if !slices.Contains([]string{"", "0", "false", "[]"}, flag.DefValue) {
		usage = lang.M("help.default", usage, flag.DefValue).In(a.language)
	}
	return [2]string{strings.TrimRight(short+"--"+flag.Name+" "+strings.ToUpper(value), " "), usage}
}

// writeTerms prints terms with their meanings, which are wrapped in a second column.
func writeTerms(w io.Writer, terms [][2]string) {
	const gap, narrowest = 4, 30
	width := 0
	for _, term := range terms {
		width = max(width, utf8.RuneCountInString(term[0]))
	}
	room := max(columns(w)-width-gap-1, narrowest)
	for _, term := range terms {
		name, line := term[0], ""
		for word := range strings.SplitSeq(term[1], " ") {
			if line != "" && utf8.RuneCountInString(line+word) > room && utf8.RuneCountInString(word) > 1 {
				fmt.Fprintf(w, "  %-*s %s\n", width, name, line)
				name, line = "", ""
			}
			line += " " + word
		}
		fmt.Fprintf(w, "  %-*s %s\n", width, name, line)
	}
}
