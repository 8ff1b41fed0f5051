using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using SimFarm.SimRunner.Tests.Support;

namespace SimFarm.SimRunner.Tests.Manual;

/// <param name="Place">The page and line, for messages.</param>
internal sealed record CodeBlock(string Place, string Language, string Text);

/// <summary>The README or a page of docs/.</summary>
internal sealed class ManualPage(string path)
{
    private static readonly MarkdownPipeline AsOnGitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private readonly MarkdownDocument document = Markdown.Parse(File.ReadAllText(Repository.PathOf(path)), AsOnGitHub);

    /// <summary>From the root of the checkout.</summary>
    public static IEnumerable<string> Paths => Directory.GetFiles(Repository.Root, "README.md")
        .Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md"))
        .Select(file => Path.GetRelativePath(Repository.Root, file));

    public IEnumerable<CodeBlock> Blocks => document.Descendants<FencedCodeBlock>()
        .Select(block => new CodeBlock($"{path}:{block.Line + 1}", block.Info, block.Lines.ToString()));

    public IEnumerable<string> Anchors =>
        document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    public IEnumerable<string> LocalLinks =>
        document.Descendants<LinkInline>().Select(link => link.Url).Where(url => !url.Contains(':'));
}
