using System.CommandLine;
using System.Globalization;
using System.Text;
using SimFarm.Estimators;
using SimFarm.Estimators.Methods;
using SimFarm.SimRunner.Commands;
using SimFarm.SimRunner.Files;

namespace SimFarm;

/// <summary>The <c>simfarm</c> command line, for programs that embed it.</summary>
public static class SimFarmApp
{
    /// <summary>Runs one command, as the <c>simfarm</c> executable would.</summary>
    /// <param name="args">The command line, without the program's name.</param>
    /// <param name="estimators">Methods of your own, which files can then name beside the built-in ones.</param>
    /// <returns>The exit code: 0 done, 1 failed while running, 2 bad input, 130 or 143 interrupted.</returns>
    public static int Run(string[] args, params IEnumerable<IEstimator> estimators)
    {
        CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        try
        {
            MethodCatalog methods =
                estimators.Aggregate(MethodCatalog.BuiltIn, (catalog, own) => catalog.With(new UserMethod(own)));

            // Without response files, a path may start with @.
            var parsed = CommandList.Create(methods, RootCommand.ExecutableName).Parse(
                args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            UnknownOptions.Refuse(parsed);
            var exitCode = parsed.Errors.Count > 0
                ? ErrorReport.Write(parsed, Console.Error)
                : parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
            Durability.SyncStandardOutput();
            return exitCode;
        }
        catch (Exception error)
        {
            return ErrorReport.Write(error, Console.Error);
        }
    }
}
