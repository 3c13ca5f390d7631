"""What a person sees and asks for outside any one meeting: App Home and the subcommands."""
