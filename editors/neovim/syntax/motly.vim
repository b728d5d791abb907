" Highlighting for when the tree-sitter parser has not been compiled.

if exists("b:current_syntax")
  finish
endif

syntax match motlyKey /\%(\k\|\.\)\+\ze\s*[=:{]/
syntax match motlyKey /`\%([^`\\]\|\\.\)*`/
syntax match motlyNumber /-\=\<\d\+\%(\.\d\+\)\=\%([eE][-+]\=\d\+\)\=\>\%(\s*[=:]\)\@!/
syntax match motlyConstant /@\%(\k\|\.\)\+\|@\d[-+:.0-9TZ]*/
syntax match motlyReference /\$\%(\k\|[.^]\|\[\d\+\]\|`[^`]*`\)*/
syntax match motlyComment /#.*/ contains=@Spell
syntax match motlyDirective /\%^#!.*/
syntax region motlyString start=/"/ skip=/\\./ end=/"\|$/
syntax region motlyString start=/'/ skip=/\\./ end=/'\|$/
syntax region motlyString start=/"""/ skip=/\\./ end=/"""/
syntax region motlyString start=/'''/ skip=/\\./ end=/'''/
syntax region motlyString start=/<<</ end=/>>>/
syntax region motlyString start=/<<<\s*$/ end=/^\s*>>>\s*$/
syntax sync fromstart

highlight default link motlyKey Identifier
highlight default link motlyNumber Number
highlight default link motlyConstant Constant
highlight default link motlyReference Special
highlight default link motlyComment Comment
highlight default link motlyDirective PreProc
highlight default link motlyString String

let b:current_syntax = "motly"
