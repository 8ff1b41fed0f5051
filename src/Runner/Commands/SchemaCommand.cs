using SimFarm.Estimators.Methods;
using SimFarm.Scenarios.Schema;

namespace SimFarm.SimRunner.Commands;

internal static class SchemaCommand
{
    public static Subcommand Create(MethodCatalog methods)
    {
        var command = new Subcommand(
            "schema",
            "Print the JSON Schema that lets an editor complete study, analysis and plan files.",
            "simfarm schema > simfarm.schema.json");
        command.SetAction(_ => Console.Out.Write(FileSchema.Write(methods)));
        return command;
    }
}
