using System.CommandLine;

return new RootCommand("Monte Carlo studies of estimators for censored lifetime data.").Parse(args).Invoke();
