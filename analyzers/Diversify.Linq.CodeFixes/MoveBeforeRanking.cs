using System.Composition;

namespace Diversify.Linq.CodeFixes;

/// <summary>Moves all of a chain's EF Core operators before its ranking operator, turning <c>s.Item.Photos</c> into <c>s.Photos</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class MoveBeforeRanking() : TextFix(RuleIds.EntityFrameworkOperatorIgnored)
{
    private protected override (string, TextChange[])? Plan(Diagnostic diagnostic, SemanticModel model)
    {
        if (diagnostic.AdditionalLocations is not [var place] || Link.At(NodeAt(place, model), model) is not { } ranking)
        {
            return null;
        }

        var options = new List<Link>();
        for (var link = ranking.Next(model); link is not null; link = link.Next(model))
        {
            if (link.Method.ContainingNamespace.ToDisplayString() == "Microsoft.EntityFrameworkCore" && link.Method.ReturnType.Name is "IQueryable" or "IIncludableQueryable")
            {
                options.Add(link);
            }
        }

        // Moving an operator out of another statement would change every query that is built on that one.
        var moved = options.Select(option => OnEntities(option, ranking.Method.TypeArguments[0], model)).ToList();
        return options.Any(option => option.Access.Name.Span == diagnostic.Location.SourceSpan) && !moved.Contains(null)
            ? ($"Move before {ranking.Method.Name}", [ranking.InsertionBefore(moved!), .. Link.Removals(options)])
            : null;
    }

    /// <summary>The link as it must read on the rows before ranking, or null if that is not clear.</summary>
    private static string? OnEntities(Link option, ITypeSymbol entity, SemanticModel model)
    {
        var text = model.SyntaxTree.GetText().GetSubText(option.Span);
        var row = option.Method.TypeArguments[0];
        if (SymbolEqualityComparer.Default.Equals(row, entity))
        {
            return text.ToString();
        }

        if (option.Access.Name is GenericNameSyntax)
        {
            return null;
        }

        if (option.Method.Name != "Include")
        {
            return text.ToString();
        }

        // Only a path from a Scored<T> or Relaxed<T> can be rewritten; a projection's paths mean nothing before it.
        var path = option.Call.ArgumentList.Arguments[0].Expression;
        return row.Name is "Scored" or "Relaxed" && ItemStep(path) is { } item
            ? text.Replace(new TextSpan(item.Start - option.Span.Start, item.Length), "").ToString()
            : null;
    }

    private static TextSpan? ItemStep(ExpressionSyntax path) => path switch
    {
        LiteralExpressionSyntax when path.ToString().StartsWith("\"Item.", StringComparison.Ordinal) => new TextSpan(path.SpanStart + 1, "Item.".Length),
        LambdaExpressionSyntax when path.DescendantNodes().OfType<MemberAccessExpressionSyntax>().FirstOrDefault(access => access.Expression is IdentifierNameSyntax)
            is { Name.Identifier.ValueText: "Item", Parent: not LambdaExpressionSyntax } item => TextSpan.FromBounds(item.Expression.Span.End, item.Span.End),
        _ => null,
    };
}
