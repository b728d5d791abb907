mod files;
mod properties;

use crate::harness::sandbox::Sandbox;
use crate::harness::table::{findings, layouts, syntax_errors};

#[test]
fn directives_are_laid_out() {
    layouts(
        "meld",
        "format.line_width = 30",
        &[
            ("@text  a='x'  \n@path p=\n \"$./x\"", "@text a = 'x'\n@path p = \"$./x\""),
            ("@data d:S={a:1,'b':[ ],c:{ }}", "@data d : S = {\n  a: 1,\n  'b': [],\n  c: {}\n}"),
            ("@data d=[[1,2,],[3]]", "@data d = [[1, 2], [3]]"),
            ("@data d={{a:{b:null}}}", "@data d = {{ a: { b: null } }}"),
            ("@data d=[\n1,\n\n\n2]", "@data d = [\n  1,\n\n  2\n]"),
            ("@define c ( a,b )=@run[x  {{a}}]", "@define c(a, b) = @run [x  {{a}}]"),
            ("@define c.risk.low='x'", "@define c.risk.low = 'x'"),
            ("@import[a,b  as  c]from[f]", "@import [a, b as c] from [f]"),
            ("@embed[f # S]  k='v'  as  ##  under  A  b ", "@embed [f # S] k='v' as ## under A  b"),
            ("@embed { a,b } from $p", "@embed {a, b} from $p"),
            ("@run  sh({{a}},1)[[\n x\n]]", "@run sh ({{a}},1) [[\n x\n]]"),
            ("\u{feff}@data d=[\n1]\r\nx\n", "\u{feff}@data d = [\r\n  1\r\n]\r\nx\n"),
        ],
    );
    let settings = "format { indent = tab  trailing_comma = @true  line_ending = crlf }";
    layouts(
        "meld",
        settings,
        &[("@data d={\na:[\n1]}\n", "@data d = {\n\ta: [\n\t\t1,\n\t]\n}\n")],
    );
}

#[test]
fn everything_else_stays_byte_for_byte() {
    let texts = [
        "",
        "# T  \n\n\n\t[a](b) {x} @text  a\n  @text  a=1\n@Text  a\n>> c  \n",
        "````\n```\n@text  a=1\n```\n@text  b\n````  \n",
        "  ```\n@text  a='x'\n  ```\n",
        "@text t = [[`\n   a  \n@text  b\n`]]\n",
        "@run [echo  \"]\"  [a]\n   b]\n",
        "@text a = 'x'  ++  'y'\n@text b = 'x'   # note  \n",
        "@run [echo it's]\n@text  a='x'\n",
        ">> motly: fmt-skip\n@text  a='x'\n",
    ];
    layouts("meld", "", &texts.map(|text| (text, text)));
    let frozen = ">> motly: fmt-off\n@text  a='x'\n>> motly: fmt-on\n";
    layouts("meld", "", &[(&format!("{frozen}@text  b='y'"), &format!("{frozen}@text b = 'y'"))]);
}

#[test]
fn independent_syntax_errors_are_all_reported() {
    syntax_errors(
        "meld",
        &[
            (
                "@text = 'a'\n@text a-b = 'c'\n@text d =",
                "1 expected a name; 2 expected `=`; 3 expected a value",
            ),
            (
                "@text a = \"b\n@run [ls\n@run ls",
                "1 this string is never closed; 2 this `[` is never closed; 3 expected a command in brackets",
            ),
            ("@data a = { b: [1 2] }\n@data c = { d }", "1 expected `,` or `]`; 2 expected `:`"),
            ("@data a = { b: c, }", "1 `c` is not a value; 1 only an array may end with a comma"),
            ("@data a = {\n  b: 1\n\ntext", "4 expected `,` or `}`"),
            ("@text a = 'b' ++\n  'c'", "1 expected a value after `++`"),
            (
                "@import [a] from\n@embed",
                "1 expected a path in brackets; 2 expected a path in brackets",
            ),
            ("@text a = [[ b\n@text", "1 this `[[` is never closed"),
            ("a\n````\n```\n", "2 this fence is never closed"),
        ],
    );
}

#[test]
fn sound_uses_of_variables_and_their_look_alikes_are_clean() {
    let defined =
        "@text t = 'x'\n@data d = { k: [1] }\n@path p = '$./x'\n@define c(a) = @run [e {{a}}]\n";
    let uses = [
        "{{t}} {{ d.k.0 }} {{d.k[0]}} {{d['k']}} {{t>>f}} {{ENV_X}} $p ${{t}}",
        "@run [ls $p/a $HOME ${PWD} $1 $other {{t}}]\n@run $c({{t}})\n@run $c('a, b')",
        "@run [for t in a b; do echo $t ${t}; done]\n@run [$p]\n@run [$SHELL]",
        "`{{x>>(f)}}` `${x}` ${HOME} <a style={{ top: 1 }}>\n```\n{{x}} ${t}\n```\n>> {{x}}",
        "@run js [[\nlog(`${t}`, $t) // it's\n]]\nit's",
        "@data e = [{{d['a:b']}}, `${HOME}`]",
    ];
    let texts = uses.map(|text| format!("{defined}{text}"));
    findings("meld", &texts.each_ref().map(|text| (text.as_str(), "")));
}

#[test]
fn suppression() {
    findings(
        "meld",
        &[
            (
                ">> motly: ignore[meld-undefined-in-prose]\n\n{{a}}\n{{b}}\n\n{{c}}",
                "undefined-in-prose",
            ),
            (">> motly: ignore[meld-trailing-text]\n>> why\n@run [a] b", ""),
            ("@run []\n>> motly: ignore-file[meld-empty-command]", ""),
            (">> motly: ignore[meld-empty-command]\n@run [a]", "unused-suppression"),
            (">> motly: fmt-skip\nprose", "unused-suppression"),
        ],
    );
}

#[test]
fn outdated_variables_are_fixed() {
    let sandbox = Sandbox::with(&[("a.meld", "@data d = [${ENV_A}]\n#{d.0} ${HOME}\n")]);
    sandbox.run("lint --fix").exits(0);
    assert_eq!(sandbox.read("a.meld"), "@data d = [${ENV_A}]\n#{d.0} ${HOME}\n");
    sandbox.run("lint --unsafe-fixes --deny-warnings").exits(0);
    assert_eq!(sandbox.read("a.meld"), "@data d = [{{ENV_A}}]\n{{d.0}} ${HOME}\n");
}

#[test]
fn limits() {
    let nested = |depth: usize| format!("@data a = {}{}", "[".repeat(depth), "]".repeat(depth));
    let many_errors = ["syntax-error"; 100].join(" ") + " limit-exceeded";
    findings(
        "meld",
        &[
            (&nested(256), ""),
            (&nested(257), "limit-exceeded"),
            (&format!("@data a = {}", "{b:".repeat(50_000)), "limit-exceeded"),
            (&"@text\n".repeat(500), &many_errors),
        ],
    );
}
