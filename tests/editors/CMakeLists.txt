recount_add_python_test(editors_terminal test_editors.Neovim test_editors.Emacs)
recount_add_python_test(editors_current test_editors.CurrentNeovim test_editors.CurrentEmacs)
recount_add_python_test(editors_vscode test_editors.VSCode)

# It spends much of its time waiting for npm, so it should start first.
set_tests_properties(editors_vscode PROPERTIES COST 1000)
