import { unknownName } from '../expr/suggest.ts';
import type { EntryParser } from './entry-parser.ts';
import { INCLUDES, parseFunctionCall, textSource } from './includes.ts';
import type { Parsing } from './includes.ts';
import { errorAt } from './lexer.ts';
import type { SignedLexeme } from './lexer.ts';
import { EXECUTABLE, findExecutable } from './macro-values.ts';
import { CODE_ADVICE, evaluate, numberToken, splitScope, TextExpander } from './macros.ts';
import { matchesPattern } from './patterns.ts';
import type { InputMode, Scope } from './scope.ts';
import type { LexemeStream } from './source.ts';
import { switchValue } from './token-reader.ts';
import { describeToken, tokensText } from './tokens.ts';
import type { Token } from './tokens.ts';

const MODES: ReadonlyMap<string, InputMode> = new Map([
  ['merge', 'merge'],
  ['overwrite', 'overwrite'],
  ['protect', 'protect'],
  ['default', 'protect'],
  ['warn', 'protect'],
  ['error', 'error'],
]);
const CONDITIONS = ['if', 'ifeq', 'ifEq', 'elif', 'else', 'endif'];
const OF_VALUES = ['eval', 'calc', 'neg', 'word'];
const OF_ENTRIES = ['includeFunc', 'includeModel', 'includeConstraint', 'inputMode', 'remove'];
const WITHOUT_EFFECT = ['message', 'print', 'inputSyntax'];
const OF_CODE = /^(code[A-Z]\w*|calcInclude|stream|endCodeBlock)$/;

/** One `#directive`, with the source that its arguments come from and the dictionary it stands in. */
export class Directive {
  constructor(
    private readonly parser: EntryParser,
    private readonly lexeme: SignedLexeme,
    private readonly source: LexemeStream,
    private readonly scope: Scope,
  ) {}

  /** Carries it out where an entry may start. */
  *asEntries(): Parsing<void> {
    const { parser, source, scope } = this;
    const name = this.lexeme.text;
    const mode = MODES.get(name);
    if (mode !== undefined) yield* parser.entry(source, scope, mode);
    else if (CONDITIONS.includes(name)) yield* this.condition();
    else if (WITHOUT_EFFECT.includes(name)) yield* this.argument();
    else if (name === 'inputMode') yield* this.inputMode();
    else if (name === 'remove') this.remove(yield* this.argument());
    else if (OF_ENTRIES.includes(name)) yield* this.includeFunction();
    else if (INCLUDES.includes(name)) {
      const included = yield* this.include();
      if (included !== undefined) yield* parser.file(included, scope);
    } else throw this.misplaced('where an entry should start.');
  }

  /** Carries it out inside a value or a list, and appends what it stands for. */
  *asTokens(tokens: Token[]): Parsing<void> {
    const { parser, lexeme, scope } = this;
    const { text: name, file, line } = lexeme;
    if (name === 'eval' || name === 'calc') {
      tokens.push(evaluate(yield* this.text(), name, scope, lexeme));
    } else if (name === 'neg') tokens.push(this.negate(yield* this.argument()));
    else if (name === 'word') {
      const text = new TextExpander(scope, lexeme).expand(yield* this.text());
      tokens.push({ kind: 'word', text: text.replace(/\s/g, ''), file, line });
    } else if (CONDITIONS.includes(name)) yield* this.condition();
    else if (INCLUDES.includes(name)) {
      const included = yield* this.include();
      if (included !== undefined) yield* parser.items(included, scope, tokens);
      included?.finish();
    } else throw this.misplaced('inside a value. Is a ";" missing before it?');
  }

  private error(text: string): Error {
    return errorAt(this.lexeme, text, this.scope.pathOf(''));
  }

  private misplaced(place: string): Error {
    const name = this.lexeme.text;
    if (OF_CODE.test(name)) return this.error(`#${name} holds C++. ${CODE_ADVICE}`);
    if (name === '') return this.error('A comment starts with "//", not with "#".');
    const known = [...INCLUDES, ...OF_ENTRIES, ...OF_VALUES, ...CONDITIONS, ...MODES.keys()];
    if (!known.includes(name)) return this.error(unknownName('directive', name, known));
    return this.error(`#${name} cannot stand ${place}`);
  }

  private *argument(): Parsing<Token> {
    const tokens: Token[] = [];
    const next = this.source.peek();
    const isAbsent = next === undefined || (next.kind === 'punctuation' && next.text !== '(');
    if (!isAbsent) yield* this.parser.item(this.source, this.scope, tokens);
    if (tokens.length !== 1) throw this.error(`#${this.lexeme.text} needs one argument.`);
    return tokens[0];
  }

  private *text(): Parsing<string> {
    const token = yield* this.argument();
    if (token.kind !== 'dimensions' && 'text' in token) return token.text;
    throw this.error(`#${this.lexeme.text} needs text in quotes, not ${describeToken(token)}.`);
  }

  private negate(token: Token): Token {
    if (token.kind === 'number') return numberToken(0 - token.value, this.lexeme);
    if (token.kind !== 'list') throw this.error(`Cannot negate ${describeToken(token)}.`);
    return { ...token, items: token.items.map((item) => this.negate(item)) };
  }

  private *inputMode(): Parsing<void> {
    const name = yield* this.text();
    const mode = name === 'default' ? 'merge' : MODES.get(name);
    if (mode === undefined) throw this.error(unknownName('input mode', name, MODES.keys()));
    this.parser.mode = mode;
  }

  private remove(token: Token): void {
    const { scope } = this;
    if (token.kind === 'list') return token.items.forEach((item) => this.remove(item));
    const name = 'text' in token ? token.text : '';
    if (name.includes('/')) {
      const [start, rest] = splitScope(scope, name);
      return start?.removeInside(rest.split('/'));
    }
    if (token.kind !== 'string') return scope.remove(name);
    scope.budget.spend(scope.entries.length, token);
    for (const { keyword } of scope.entries) {
      if (matchesPattern(name, keyword)) scope.remove(keyword);
    }
  }

  private *include(): Parsing<LexemeStream | undefined> {
    const { parser, lexeme, source, scope } = this;
    const name = yield* this.text();
    if (name.includes(EXECUTABLE)) yield* findExecutable(parser, source, scope, lexeme);
    return yield* parser.includes.forDirective(lexeme, name, source, scope);
  }

  /** The arguments are read twice: first so that the file's macros see them, then to override it. */
  private *includeFunction(): Parsing<void> {
    const { parser, lexeme, source, scope } = this;
    const { file, line } = lexeme;
    const call = parseFunctionCall(yield* this.text());
    const inner = scope.open(call.keyword);
    yield* parser.file(textSource(call.entries, source, scope, lexeme), inner);
    yield* parser.file(yield* parser.includes.forFunction(call.name, source, scope, lexeme), inner);
    yield* parser.file(textSource(call.entries, source, scope, lexeme), inner);

    // A case's own file may wrap its entries in a dictionary of the same name.
    const body = inner.child(call.name) ?? inner;
    if (body !== inner) yield* parser.file(textSource(call.entries, source, scope, lexeme), body);
    const given = body.find('funcName') ?? (body.find('patch') && body.find('name'));
    const keyword = given === undefined ? call.keyword : tokensText(given.tokens);
    const tokens: Token[] = [{ kind: 'dictionary', entries: body.entries, file, line }];
    scope.add({ keyword, isPattern: false, tokens, file, line }, 'merge');
  }

  private *holds(name: string): Parsing<boolean> {
    const first = yield* this.argument();
    if (name === 'if' || name === 'elif') {
      if (first.kind === 'number') return Math.trunc(first.value) !== 0;
      const value = 'text' in first ? switchValue(first.text) : undefined;
      if (value !== undefined) return value;
      throw this.error(`#${name} needs true or false, but found ${describeToken(first)}.`);
    }
    const comparable = (token: Token): string | number => {
      if (token.kind === 'number') return token.value;
      return 'text' in token ? token.text : tokensText([token]);
    };
    return comparable(first) === comparable(yield* this.argument());
  }

  private *condition(): Parsing<void> {
    const { lexeme, source } = this;
    let name = lexeme.text;
    if (!name.startsWith('if')) {
      if (source.conditions.pop() === undefined) throw this.error(`This #${name} has no #if.`);
      while (name !== 'endif') name = source.skipBranch(lexeme).text;
      return;
    }
    while (name !== 'else' && !(yield* this.holds(name))) {
      name = source.skipBranch(lexeme).text;
      if (name === 'endif') return;
    }
    source.conditions.push(lexeme);
  }
}
