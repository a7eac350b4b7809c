using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Generators.Reading;

/// <summary>Reads a <c>[Diversifiable]</c> type into the model, and lists what is wrong with its attributes.</summary>
internal static class EntityReader
{
    public static Entity Read(INamedTypeSymbol type, Compilation compilation, List<Problem> problems)
    {
        var marker = type.AttributesNamed(Attributes.Diversifiable).First();
        var (row, obstacle) = RowTypeReader.Read(type);
        if (obstacle is not null)
        {
            problems.Add(new Problem(ProblemKind.UnsupportedType, marker, obstacle));
            return new Entity(row, new([]), obstacle, new([])) { UnsupportedName = RowTypeReader.RuntimeName(type) };
        }

        var reader = new TraitReader(type, compilation, problems);
        foreach (var (property, attribute) in type.Marked(Attributes.Similar))
        {
            reader.Read(property, attribute);
        }

        if (reader.Traits.Count > TraitReader.MaxTraits)
        {
            problems.Add(new Problem(ProblemKind.UnsupportedType, marker, $"'{type.Name}' has more than {TraitReader.MaxTraits} [Similar] values. Put many numbers in one vector."));
        }
        else if (reader.Traits.Any(trait => trait.Weight == 0) || double.IsInfinity(reader.Traits.Sum(trait => trait.Weight)))
        {
            problems.Add(new Problem(ProblemKind.WeightNotPositive, marker, $"The weights of '{type.Name}' are too large or too small to add up. Bring them closer to 1."));
        }

        var refusal = problems.FirstOrDefault()?.Message ?? (reader.IsComplete ? null : "An attribute does not compile.");
        var (terms, uncallable) = ReadTerms(type, compilation, problems);

        // No call reaches a term whose name is invalid or hidden, so the rest of the type's code refuses in its place.
        if (uncallable is not null)
        {
            refusal ??= uncallable;
            terms = [.. terms.Select(term => term as RefusedTerm ?? new RefusedTerm(term.Name, uncallable))];
        }

        var fields = new FieldReader(type, compilation);
        var search = fields.Read(row, marker);
        problems.AddRange(fields.Problems);
        return new Entity(row, new(refusal is null ? reader.Traits : []), refusal, new(terms)) { Search = search };
    }

    private static (List<Term> Terms, string? Uncallable) ReadTerms(
        INamedTypeSymbol type, Compilation compilation, List<Problem> problems)
    {
        var terms = new List<Term>();
        string? hidden = null;
        foreach (var (property, attribute) in type.Marked(Attributes.Term))
        {
            if (TermReader.Read(property, attribute, compilation, problems) is not { } term)
            {
                continue;
            }

            var twin = terms.FindIndex(other => other.Name == term.Name);
            if (twin >= 0)
            {
                problems.Add(new Problem(ProblemKind.DuplicateTerm, attribute, $"'{type.Name}' already has a term named {term.Name}. Rename one of them."));
                terms[twin] = new RefusedTerm(term.Name, problems[^1].Message);
            }
            else if (HasMethod(type, "Is" + term.Name))
            {
                problems.Add(new Problem(ProblemKind.DuplicateTerm, attribute, $"'{type.Name}' already has a method Is{term.Name}(), which would hide the term. Rename one of them."));
                hidden ??= problems[^1].Message;
            }
            else
            {
                terms.Add(term);
            }
        }

        return (terms, hidden ?? problems.Find(problem => problem.Kind == ProblemKind.InvalidTermName)?.Message);
    }

    private static bool HasMethod(INamedTypeSymbol type, string name) =>
        type.AndBaseTypes().SelectMany(level => level.GetMembers(name))
            .Any(member => member is IMethodSymbol { IsStatic: false, Parameters.IsEmpty: true, DeclaredAccessibility: Accessibility.Public or Accessibility.Internal });
}
