export const SHELLS = ['bash', 'zsh', 'fish'] as const;
export type Shell = (typeof SHELLS)[number];

/**
 * The hidden command that the scripts call: `lore __complete SHELL LINE [WORD]`, where the line ends at the cursor.
 * The first line of its answer is `words`, `file` or `directory`; after `words` come the candidates, one a line.
 */
export const COMPLETE = '__complete';

export const SCRIPTS: Record<Shell, string> = {
  bash: `_lore() {
  local kind candidate
  COMPREPLY=()
  {
    IFS= read -r kind
    while IFS= read -r candidate; do COMPREPLY+=("$candidate"); done
  } < <(lore ${COMPLETE} bash "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
  case $kind in
    file) compopt -o default ;;
    directory) compopt -o dirnames ;;
    *) if [[ \${#COMPREPLY[@]} == 1 && $COMPREPLY == */ ]]; then compopt -o nospace; fi ;;
  esac 2>/dev/null
}
complete -F _lore lore
`,
  zsh: `#compdef lore
_lore() {
  local -a answer described
  answer=("\${(@f)$(lore ${COMPLETE} zsh "\${(j: :)words[1,CURRENT-1]} $QIPREFIX$PREFIX" 2>/dev/null)}")
  compset -P 1 '--[^=]#='
  case $answer[1] in
    file) _files ;;
    directory) _files -/ ;;
    *)
      shift answer
      described=("\${(@M)answer:#*$'\\t'*}")
      if (( $#described )); then
        described=("\${(@)described/$'\\t'/:}")
        _describe lore described
      else
        compadd -M 'm:{[:lower:][:upper:]}={[:upper:][:lower:]}' -S '' -- "\${(@M)answer:#*/}"
        compadd -M 'm:{[:lower:][:upper:]}={[:upper:][:lower:]}' -- "\${(@)answer:#*/}"
      fi ;;
  esac
}
if [[ $funcstack[1] == _lore ]]; then
  _lore "$@"
else
  (( $+functions[compdef] )) || { autoload -Uz compinit && compinit }
  compdef _lore lore
fi
`,
  fish: `function __lore_complete
    set -l answer (lore ${COMPLETE} fish (commandline -cp | string collect) 2>/dev/null)
    switch "$answer[1]"
        case file
            __fish_complete_path (commandline -ct)
        case directory
            __fish_complete_directories (commandline -ct) ''
        case words
            string join \\n -- $answer[2..]
    end
end
complete -c lore -e
complete -c lore -f -a '(__lore_complete)'
`,
};
