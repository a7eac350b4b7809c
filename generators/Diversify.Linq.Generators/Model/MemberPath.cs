namespace Diversify.Linq.Generators.Model;

/// <summary>The way from a row to one of its values, in the forms that follow the row's name.</summary>
/// <param name="NullSafe">For rows in hand: <c>.Address?.City</c>.</param>
/// <param name="InExpression">For expression trees, which have no <c>?.</c>: <c>.Address!.City</c>.</param>
/// <param name="Name">For people: <c>Address.City</c>.</param>
/// <param name="Type">The value's type, without its nullability.</param>
/// <param name="OptionalOwners">The expression form of each owner on the way that is declared nullable.</param>
/// <param name="Notices">What the compiler would say about reading it.</param>
internal sealed record MemberPath(
    string NullSafe, string InExpression, string Name, string Type, EquatableArray<string> OptionalOwners, Notices Notices);
