# What programs do to files and hosts. Options are written without their dashes.
#
#   names        programs; with `commands`, the row is for these subcommands alone
#   valued       the options that take a value, besides those named under `options`
#   operands     what each operand is. One with + takes all that the others leave
#                text, look (its name or size is seen), read, write, remove, move, into (a target file or folder),
#                script (a program that is run), url, host, remote (a path, or host:path), link (a URL, if it is one)
#   options      the same, for the values of options; also folder (where it runs) and upload (@file)
#   given_by     options that stand in for the leading text operand
#   in_place     options with which the files that are read are also written
#   read_only    true, or a regex for the arguments with which it changes nothing
#   unless       a regex for one argument that takes read_only, or transparent, back
#   transparent  it runs the command in its arguments just as that would run alone

# Readers
- {names: cat tac rev zcat bzcat xzcat strings md5sum sha1sum sha256sum sha512sum shasum md5 cksum b2sum wc expand unexpand, operands: read+, read_only: true}
- {names: head tail, valued: n c lines bytes s pid, operands: read+, read_only: true}
- {names: nl, valued: b d f h i l n s v w, operands: read+, read_only: true}
- {names: cut, valued: b c d f delimiter fields, operands: read+, read_only: true}
- {names: paste column fold fmt pr comm join, valued: d s t w c, operands: read+, read_only: true}
- {names: od hexdump, valued: A j N t n s e, operands: read+, read_only: true}
- {names: xxd, valued: c g l s, operands: read write, read_only: true}
- {names: uniq, valued: f s w, operands: read write, read_only: true}
- {names: base64 base32, valued: w, operands: read+, options: {write: o output}, read_only: true}
- {names: less more bat batcat view, valued: l r language line-range style, operands: read+, read_only: true, unless: '-[oO].*|\+.*|--(log-file|pager).*'}
- {names: diff cmp sdiff colordiff, valued: U C I x label exclude, operands: read+, options: {write: o output}, read_only: true}
- {names: sort, valued: k t S T key, operands: read+, options: {write: o output}, read_only: true, unless: --compress.*}
- {names: grep egrep fgrep zgrep, valued: e regexp m A B C d D max-count exclude exclude-dir context, operands: text read+, given_by: e regexp f file, options: {read: f file include}, read_only: true}
- {names: rg, valued: e regexp m A B C t T j M r E d type type-not max-count max-depth context sort sortr color replace max-columns max-filesize, operands: text read+, given_by: e regexp f file files, options: {read: f file g glob iglob}, read_only: true, unless: '--(pre|hostname-bin)(=.*)?'}
- {names: ag ack, valued: A B C G m ignore, operands: text read+, read_only: true, unless: --pager.*}
- {names: sed, valued: e expression l, operands: text read+, given_by: e expression f file, options: {read: f file}, in_place: i I in-place, read_only: true, unless: '-[a-zA-Z]*f.*|--file.*'}
- {names: awk gawk mawk nawk, valued: F v, operands: text read+, given_by: f, options: {read: f}, in_place: i, read_only: true, unless: '-[fElo].*|(?s).*(system|getline|@|print[^;}]*[>|]).*'}
- {names: jq gojq, valued: indent, operands: text read+, given_by: f from-file, options: {read: f from-file}, read_only: true}
- {names: yq, valued: o p I, operands: text read+, in_place: i inplace in-place, read_only: true, unless: -s|--split-exp.*}
- {names: perl, valued: e E M I, operands: text read+, given_by: e E, in_place: i}
- {names: source ., operands: read}
- {names: iconv, valued: f t, operands: read+, options: {write: o output}, read_only: true}
- {names: openssl, operands: text}

# What lists, or looks without opening
- {names: ls dir vdir exa eza lsd, valued: I w ignore, operands: look+, read_only: true}
- {names: tree, valued: L I P filelimit, operands: look+, options: {write: o}, read_only: true, unless: -R}
- {names: stat, valued: c format printf, operands: look+, read_only: true}
- {names: du df, valued: d B t max-depth exclude, operands: look+, read_only: true}
- {names: file, operands: look+, read_only: true, unless: '-\w*C\w*|--compile'}
- {names: realpath readlink cloc tokei, operands: look+, read_only: true, unless: --(out|report-file).*}
- {names: find, read_only: true, transparent: true, unless: -(delete|fprint.*|fls)}
- {names: fd fdfind, valued: e t d E extension type max-depth exclude, operands: text look+, read_only: true}
- {names: 'echo pwd true false : test [ cd pushd popd sleep seq expr tr basename dirname which whereis type whoami id groups uname arch nproc uptime free ps pgrep pidof lsof printenv locale tty getconf cal wait exit return break continue shift read sw_vers where tasklist ver whatis', read_only: true}
- {names: printf, read_only: true, unless: -v.*}
- {names: set, read_only: '([-+][euxf]*(o \w+)? ?)*'}
- {names: export unset local declare readonly typeset, read_only: true}
- {names: date, read_only: '(-[uRI]\S* ?|-[dr] [^-]+ ?|\+.*)*'}
- {names: hostname, read_only: '(-[fsiI])?'}
- {names: node python ruby java javac go cargo rustc npm pnpm yarn bun deno mvn gradle gcc make docker git pip uv tsc php dotnet, read_only: '--version|-version|-V'}

# Writers
- {names: rm unlink shred srm, valued: n, operands: remove+}
- {names: rmdir rimraf trash del-cli, operands: remove+}
- {names: touch, valued: d t date, operands: write+, options: {look: r reference}}
- {names: mkdir mkfifo, valued: m mode, operands: write+}
- {names: truncate, valued: s size, operands: write+, options: {look: r reference}}
- {names: tee sponge, operands: write+, read_only: true}
- {names: cp install, valued: m o g S mode owner group suffix, operands: read+ into, options: {into: t target-directory}}
- {names: mv, valued: S suffix, operands: move+ into, options: {into: t target-directory}}
- {names: ln, valued: S suffix, operands: read+ into, options: {into: t target-directory}}
- {names: chmod chown chgrp chattr, operands: text write+, given_by: reference w x r}
- {names: vi vim nvim nano emacs ed ex code dos2unix unix2dos, valued: c, operands: read+, in_place: '*'}
- {names: patch, valued: p F strip, operands: write read, options: {read: i input, write: o output, folder: d directory}}
- {names: gzip gunzip bzip2 bunzip2 xz unxz zstd, operands: read+, options: {write: o}}
- {names: zip, valued: x i P, operands: write read+}
- {names: unzip, valued: x P, operands: read, options: {write: d}}
- {names: split csplit, valued: a b l n C, operands: read write}
- {names: gpg age, valued: r recipient u i, operands: read+, options: {write: o output}}
- {names: sqlite3 duckdb, valued: cmd separator, operands: write}
- {names: prettier, valued: config ignore-path log-level parser plugin, operands: read+, in_place: w write}
- {names: eslint, valued: c config ext f format rule max-warnings, operands: read+, in_place: fix}
- {names: gofmt goimports, operands: read+, in_place: w}
- {names: black isort rustfmt, valued: l line-length config edition, operands: read+, in_place: '*'}
- {names: gcc g++ cc c++ clang clang++ rustc pandoc, valued: I L l D x f t, operands: read+, options: {write: o output}}
- {names: make, options: {folder: C directory, read: f file}}

# Programs that run a file
- {names: python pypy, valued: c m W X, operands: script, given_by: c m}
- {names: node nodejs ruby php lua tsx ts-node, valued: e p r I eval print require, operands: script, given_by: e p r eval print}
- {names: sh bash zsh dash ksh ash, valued: o O, operands: script, given_by: c, transparent: true, unless: '-\w*i\w*|--(rcfile|init-file).*'}

# Wrappers that change nothing of what runs
- {names: command builtin exec eval nice timeout stdbuf xargs watch noglob powershell pwsh cmd, transparent: true}
- {names: command, read_only: '-[vV] .*'}
- {names: env, transparent: true, read_only: '', unless: '-[a-zA-Z]*[CPSi].*|--(chdir|split).*'}
- {names: time, transparent: true, options: {write: o output}, unless: -o.*|--o.*}

# The network
- names: curl
  valued: >-
    A b C e E K m P Q r t u U w X y Y z request user user-agent referer cookie max-time connect-timeout retry retry-delay
    retry-max-time write-out range cert key cacert capath data-raw form-string oauth2-bearer aws-sigv4 limit-rate max-redirs
    max-filesize proto proto-redir interface noproxy proxy-user unix-socket continue-at config netrc-file tls-max url-query
  operands: url+
  options:
    upload: d data data-binary data-ascii data-urlencode json F form H header
    read: T upload-file
    write: o output D dump-header c cookie-jar output-dir trace trace-ascii stderr
    url: url x proxy socks5 socks5-hostname connect-to resolve
- names: wget
  valued: t T U e w l A R Q header user password user-agent post-data body-data method timeout tries level accept reject
  operands: url+
  options: {read: post-file body-file i input-file, write: O output-document o output-file a P directory-prefix}
- {names: http https xh, valued: a auth p print session, operands: url, options: {write: o output}}
- {names: aria2c axel lynx w3m links, valued: x s n, operands: url+, options: {write: o d}}
- {names: ssh mosh autossh, valued: B b c D E e F I i L l M m O o p Q R S W w, operands: host, options: {host: J}}
- {names: sftp ftp telnet, valued: b c F i l o P, operands: host, options: {host: J}}
- {names: nc ncat netcat, valued: p w i s q e c, operands: host, options: {host: x}}
- {names: ping ping6 traceroute mtr nslookup host dig whois nmap, valued: c i w W t s p, operands: host}
- {names: scp, valued: c F i l o P S, operands: remote+, options: {host: J}}
- {names: rsync, valued: e f rsh exclude include filter exclude-from chmod chown port timeout bwlimit rsync-path, operands: remote+}
- {names: psql pg_dump pg_restore mysql mariadb mysqldump redis-cli valkey-cli mongosh, valued: c e U u d p, operands: link+, options: {host: h host}}
- {names: pip pip3 pipx uv npm pnpm yarn bun cargo gem helm socat open xdg-open, operands: link+, options: {link: i index-url extra-index-url registry git}}

# Git, without its global options
- {names: git, commands: [log, show, diff, whatchanged, shortlog, diff-tree, diff-files, diff-index, range-diff], options: {write: output}, read_only: true, unless: --ext-diff}
- {names: git, commands: [status, rev-parse, rev-list, ls-files, ls-tree, cat-file, describe, merge-base, name-rev, show-ref, show-branch, for-each-ref, check-ignore, check-attr, cherry, count-objects, var, version, verify-commit], read_only: true}
- {names: git, commands: [blame, annotate], valued: L, operands: read+, read_only: true}
- {names: git, commands: [grep], read_only: true, unless: '-\w*O.*|--op.*'}
- {names: git, commands: [branch], read_only: '((-[arvl]+|--(all|remotes|verbose|show-current|no-color|no-abbrev|(color|sort|format)=\S*)) ?)*((-l|--(list|(no-)?(contains|merged)|points-at))( .*)?)?', unless: '-\w*[dDmMcCfu]\w*|--(de|mo|cop|fo?rc|set|unset|edit).*'}
- {names: git, commands: [tag], read_only: '((-n\d*|--sort=\S*) ?)*((-l|--(list|contains|merged|points-at))( .*)?)?', unless: '-[dfas]|--(de|forc).*'}
- {names: git, commands: [remote], read_only: '(-v|--verbose)?|(get-url|show) .*', operands: link+}
- {names: git, commands: [config], read_only: '(--(global|local|system|show-origin|show-scope) )*((--get(-all|-regexp)?|get) .*|(-l|--list|list)( --show-\w+)*|\w+\.[\w.-]+)'}
- {names: git, commands: [stash, worktree, submodule, notes], read_only: '(list|show|status)( .*)?', operands: link+, unless: --output.*}
- {names: git, commands: [reflog], read_only: true, unless: expire|delete|drop|--output.*}
- {names: git, commands: [symbolic-ref], read_only: '(-q |--quiet |--short )*\w+'}
- {names: git, commands: [clone], valued: b o c j branch depth origin config filter reference, operands: link write}
- {names: git, commands: [fetch, pull, push, ls-remote], valued: o depth, operands: link}
- {names: git, commands: [init], valued: b initial-branch, operands: write}
- {names: git, commands: [add], operands: look+}
- {names: git, commands: [rm], operands: remove+}
- {names: git, commands: [mv], operands: move+ into}
- {names: git, commands: [restore], valued: s source, operands: remove+}
- {names: git, commands: [apply, am], operands: read+}
- {names: git, commands: [worktree add], valued: b B reason, operands: write}

# Other tools' subcommands that only report
- {names: gh, commands: [pr view, pr list, pr diff, pr checks, pr status, issue view, issue list, issue status, run view, run list, repo view, repo list, release view, release list, workflow list, workflow view, label list, search, status], read_only: true, unless: -w|--web}
- {names: gh, commands: [api], read_only: true, unless: '-[XfF].*|--(method|field|raw-field|input).*'}
- {names: docker podman, commands: [ps, images, logs, inspect, version, info, stats, top, history, port, compose ps, compose logs, compose ls, volume ls, volume inspect, network ls, network inspect, image ls, image inspect, container ls, container inspect, system df], read_only: true}
- {names: kubectl oc, commands: [get, describe, logs, top, explain, version, api-resources, config current-context, config get-contexts], read_only: true, unless: --kubeconfig.*}
- {names: helm, commands: [list, ls, status, history, version], read_only: true}
- {names: npm pnpm, commands: [ls, list, view, info, outdated, why, explain, root, config get], read_only: true}
- {names: pip pip3, commands: [list, show, freeze], read_only: true, unless: --(log|python).*}
- {names: go, commands: [version, doc, list, env], read_only: true, unless: '-[wu]|--?(toolexec|mod|export).*'}
- {names: systemctl, commands: [status, is-active, is-enabled, list-units, show, cat], read_only: true}
