# Prints the working folder of the `deno task` that starts this script, which is where its user stands.
# Deno tells a task nothing that always holds it: PWD becomes the checkout, and an inherited INIT_CWD is left as it is.
# In hexadecimal, since the tasks' shell alters the blanks in what a command prints.
{ readlink "/proc/$PPID/cwd" || lsof -a -p "$PPID" -d cwd -Fn | sed -n 's/^n//p'; } | od -An -v -tx1 | tr -d ' \n'
