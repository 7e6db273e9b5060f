#compdef whittle
_whittle() {
	local line result=1
	local -a offers
	for line in "${(@f)$(${~words[1]} completion --words -- "${(@)words[2,CURRENT-1]}" "$PREFIX" 2>/dev/null)}"; do
		case $line in
		:files) _files && result=0 ;;
		?*) offers+=("${line/$'\t'/:}") ;;
		esac
	done
	_describe whittle offers && result=0
	return result
}
if [[ $funcstack[1] == _whittle ]]; then
	_whittle "$@"
else
	compdef _whittle whittle
fi
