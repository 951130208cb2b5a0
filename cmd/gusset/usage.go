package main

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/gusset/gusset/internal/lang"
	"github.com/gusset/gusset/internal/templates/tomlfile"
)

// usageError is a wrong use of flags that cobra cannot see for itself.
type usageError struct{ msg lang.Msg }

func (e usageError) Msg() lang.Msg { return e.msg }
func (e usageError) Error() string { return e.msg.Error() }

// askedLanguage finds --lang ahead of cobra, since help and the errors of parsing need it.
func askedLanguage(args []string) (l lang.Language) {
	for i, arg := range args {
		code, joined := strings.CutPrefix(arg, "--lang=")
		switch {
		case arg == "--":
			return l
		case joined:
			l, _ = lang.Parse(code)
		case arg == "--lang" && i+1 < len(args):
			l, _ = lang.Parse(args[i+1])
		}
	}
	return l
}

// wordUsage puts an error of cobra or pflag in the catalogue's words. Any other is left as it is.
func wordUsage(cmd *cobra.Command, err error) error {
	if e, ok := errors.AsType[*pflag.NotExistError](err); ok {
		return unknownFlag(cmd, e)
	}
	if e, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		return lang.M("usage.no_value", "--"+e.GetFlag().Name)
	}
	if e, ok := errors.AsType[*pflag.InvalidSyntaxError](err); ok {
		return lang.M("usage.not_a_flag", e.GetSpecifiedFlag())
	}
	if e, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		switch name := "--" + e.GetFlag().Name; e.GetFlag().Value.Type() {
		case "bool":
			return lang.M("usage.takes_no_value", name)
		case "int":
			return lang.M("usage.not_whole", name, e.GetValue())
		case "float64":
			return lang.M("commands.not_a_number", name, e.GetValue())
		default:
			return lang.M("usage.bad_value", name, e.GetValue())
		}
	}
	return wordCobra(cmd, err)
}

// wordCobra knows cobra's errors by their text, since they have no types.
func wordCobra(cmd *cobra.Command, err error) error {
	var found []string
	says := func(pattern string) bool {
		found = regexp.MustCompile("^" + pattern).FindStringSubmatch(err.Error())
		return found != nil
	}
	flags := func() (list lang.List) {
		for name := range strings.FieldsSeq(found[1]) {
			list = append(list, "--"+strings.Trim(name, `",`))
		}
		return list
	}
	switch {
	case says(`unknown command "(.*)" for`) && cmd.HasSubCommands():
		return unknownCommand(cmd, found[1])
	case says(`unknown command|(?:accepts|requires) .*arg\(s\)`):
		for more := cmd.Flags().Args(); len(more) < 3; {
			more = append(slices.Clip(more), "")
			if cmd.ValidateArgs(more) == nil {
				return lang.M("usage.too_few", synopsis(cmd))
			}
		}
		return lang.M("usage.too_many", synopsis(cmd))
	case says(`required flag\(s\) (.*) not set`):
		return lang.M("usage.required", flags())
	case says(`at least one of the flags in the group \[(.*)\]`):
		return lang.M("usage.one_of", flags())
	case says(`if any flags in the group \[(.*)\] are set they must all`):
		return lang.M("usage.together", flags())
	case says(`if any flags in the group .* none of the others can be; \[(.*)\]`):
		return lang.M("usage.exclusive", flags())
	}
	return err
}

func unknownCommand(parent *cobra.Command, typed string) lang.Msg {
	var names []string
	for _, sub := range parent.Commands() {
		if !sub.Hidden {
			names = append(names, sub.Name())
		}
	}
	return lang.M("usage.unknown_command", typed, tomlfile.Hint(typed, names))
}

func unknownFlag(cmd *cobra.Command, e *pflag.NotExistError) lang.Msg {
	typed := "--" + e.GetSpecifiedName()
	if letters := e.GetSpecifiedShortnames(); letters != "" {
		typed = "-" + letters
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, "--"+flag.Name) })
	return lang.M("usage.unknown_flag", typed, tomlfile.Hint(typed, names))
}
