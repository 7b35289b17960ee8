package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"stratos/internal/access"
	"stratos/internal/account"
	"stratos/internal/support/text"
)

type adminCmd struct {
	Create      adminCreateCmd `cmd:"" help:"Make a platform admin. The password comes from a prompt or standard input."`
	Token       tokenCmd       `cmd:"" help:"Print a new operator token."`
	Tokens      tokensCmd      `cmd:"" help:"List the operator tokens."`
	RevokeToken revokeTokenCmd `cmd:"" help:"Revoke an operator token."`

	ResetSecondFactor resetSecondFactorCmd `cmd:"" help:"Turn off two-step sign-in for someone who has lost their app and their recovery codes."`
	SignOut           signOutCmd           `cmd:"" help:"End all of someone's sign-ins."`
}

type signOutCmd struct {
	Email string `arg:"" help:"The address that they sign in with."`
}

func (c signOutCmd) Run(ctx context.Context, s storage) error {
	err := s.existing().asAdmin(ctx, func(admin access.Admin) error {
		return account.SignOutEverywhere(ctx, admin, c.Email)
	})
	if err == nil {
		fmt.Printf("%s is signed out everywhere. Their password still works.\n", text.Email(c.Email))
	}
	return err
}

type resetSecondFactorCmd struct {
	Email string `arg:"" help:"The address that they sign in with."`
}

func (c resetSecondFactorCmd) Run(ctx context.Context, s storage) error {
	err := s.existing().asAdmin(ctx, func(admin access.Admin) error {
		return account.ResetSecondFactor(ctx, admin, c.Email)
	})
	if err == nil {
		fmt.Printf("%s can sign in with their password alone.\n", text.Email(c.Email))
	}
	return err
}

type adminCreateCmd struct {
	Email string `arg:"" help:"The address that the admin signs in with."`
}

func (c adminCreateCmd) Run(ctx context.Context, s storage) error {
	password, err := readPassword(ctx)
	if err != nil {
		return err
	}
	err = s.asAdmin(ctx, func(admin access.Admin) error {
		return account.CreateAdmin(ctx, admin, c.Email, password)
	})
	if err == nil {
		fmt.Printf("%s is an admin, and can sign in at /login.\n", text.Email(c.Email))
	}
	return err
}

func readPassword(ctx context.Context) (string, error) {
	stdin := int(os.Stdin.Fd())
	state, err := term.GetState(stdin)
	if err != nil { // not a terminal
		line, err := bufio.NewReader(os.Stdin).ReadString('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return "", err
		}
		return strings.TrimRight(line, "\r\n"), nil
	}
	stop := context.AfterFunc(ctx, func() { // Ctrl-C must not leave the terminal without echo
		_ = term.Restore(stdin, state)
		os.Exit(1)
	})
	defer stop()
	var typed []string
	for _, prompt := range []string{"Password: ", "Once more: "} {
		fmt.Fprint(os.Stderr, prompt)
		password, err := term.ReadPassword(stdin)
		fmt.Fprintln(os.Stderr)
		if err != nil {
			return "", err
		}
		typed = append(typed, string(password))
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ")
	}
	return typed[0], nil
}
