package bench

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

const (
	allPeers = "all"
	// whittlePrefix starts a command line among the peers.
	whittlePrefix = whittle + "="
)

// parsePeers splits the values of --peer into the names of other solvers and the command lines of Whittles.
func parsePeers(values []string) (names []string, commandLines [][]string, err error) {
	for _, value := range values {
		for {
			value = strings.TrimLeftFunc(value, isSeparator)
			if value == "" {
				break
			}
			if text, found := strings.CutPrefix(value, whittlePrefix); found {
				var words []string
				if words, value, err = cutCommandLine(text); err != nil {
					return nil, nil, fmt.Errorf("the peer %s%s: %w", whittlePrefix, text, err)
				}
				commandLines = append(commandLines, words)
				continue
			}
			name := firstName(value)
			if !isPeerName(name) {
				return nil, nil, fmt.Errorf("there is no peer %q; the peers are %s and %sPATH", name, strings.Join(PeerNames(), ", "), whittlePrefix)
			}
			names, value = append(names, name), value[len(name):]
		}
	}
	return names, commandLines, nil
}

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

func isPeerName(name string) bool { return name == allPeers || slices.Contains(PeerNames(), name) }

func firstName(text string) string {
	if end := strings.IndexFunc(text, isSeparator); end >= 0 {
		return text[:end]
	}
	return text
}

func startsWithPeer(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, whittlePrefix) || isPeerName(firstName(text))
}

// cutCommandLine splits a path and its flags at the blanks outside quotes. A comma ends them only if
// a peer follows, since flags hold lists too. A backslash is no escape, since Windows' paths hold it.
func cutCommandLine(text string) (words []string, rest string, err error) {
	if info, err := os.Stat(text); err == nil && !info.IsDir() {
		return []string{text}, "", nil
	}
	var quote rune
	inWord := false
	for k, r := range text {
		if quote == 0 && r == ',' && startsWithPeer(text[k+1:]) {
			rest = text[k+1:]
			break
		}
		if quote == 0 && unicode.IsSpace(r) {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case quote == 0 && (r == '\'' || r == '"'):
			quote = r
		case quote != 0 && r == quote:
			quote = 0
		default:
			words[len(words)-1] += string(r)
		}
	}
	switch {
	case quote != 0:
		return nil, "", errors.New("a quote is not closed")
	case len(words) == 0 || words[0] == "" || strings.HasPrefix(words[0], "-"):
		return nil, "", errors.New("the path of a whittle must come first")
	case len(words) > 1 && !strings.HasPrefix(words[1], "-"):
		return nil, "", fmt.Errorf("%q is no flag; put a path with blanks in quotes", words[1])
	}
	return words, rest, nil
}

// whittlePeers names each by its file and flags. Where that is not distinct it
// takes the path as it was given, and after that adds a number.
func whittlePeers(commandLines [][]string) ([]Peer, error) {
	shortName := func(words []string) string {
		return strings.Join(slices.Concat([]string{filepath.Base(words[0])}, words[1:]), " ")
	}
	taken := append(PeerNames(), whittle)
	var peers []Peer
	for _, words := range commandLines {
		program, err := exec.LookPath(words[0])
		if err != nil {
			return nil, fmt.Errorf("the peer %s%s cannot be run: %w", whittlePrefix, words[0], err)
		}
		stem := shortName(words)
		isNamesake := func(other []string) bool { return other[0] != words[0] && shortName(other) == stem }
		if slices.Contains(PeerNames(), stem) || stem == whittle || slices.ContainsFunc(commandLines, isNamesake) {
			stem = strings.Join(words, " ")
		}
		name := stem
		for number := 2; slices.Contains(taken, name); number++ {
			name = fmt.Sprintf("%s (%d)", stem, number)
		}
		taken = append(taken, name)
		peers = append(peers, Peer{Name: name, program: program, isWhittle: true, flags: words[1:]})
	}
	return peers, nil
}
