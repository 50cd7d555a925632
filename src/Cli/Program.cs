return new System.CommandLine.RootCommand("A MAP core network with the 3GPP Super-Charger.").Parse(args).Invoke();
