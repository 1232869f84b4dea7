//! What a document holds, and what it means.

use sandeq::format::{Category, Conversion, Defences, Document, Format, Unwritable, ValueKey};
use sandeq::{Op, Player, Tree};

use crate::invariants::written;
use crate::{document, tree};

const SERVER_ROOM: &str = include_str!("../../examples/trees/server-room.xml");

#[test]
fn countermeasures_have_the_multiset_meaning() {
    for (drawn, kept, ignored) in [
        ("cp(a, d)", "AND(a, OPP(d))", "a"),
        ("cp(a, a)", "AND(a, OPP(a))", "a"),
        ("cp(a, oo(d, e))", "AND(a, AND(OPP(d), OPP(e)))", "a"),
        ("cp(a, ao(d, e))", "AND(a, OR(OPP(d), OPP(e)))", "a"),
        ("cp(a, SAND(d, e))", "AND(a, OR(OPP(d), OPP(e)))", "a"),
        (
            "op(b, cp(a, co(d, c)))",
            "OR(b, AND(a, OR(OPP(d), c)))",
            "OR(b, a)",
        ),
        ("AND(OR(OPP(d), c), a)", "AND(OR(OPP(d), c), a)", "AND(a)"),
    ] {
        assert_eq!(tree(drawn).to_string(), kept);
        assert_eq!(document(drawn).to_tree(Defences::Keep).to_string(), kept);
        assert_eq!(
            document(drawn).to_tree(Defences::Ignore).to_string(),
            ignored
        );
    }
}

#[test]
fn a_normal_form_with_defences_goes_back_into_xml() {
    let canonical = sandeq::canonical(&tree(SERVER_ROOM)).unwrap();
    let xml = written(&Document::from(&canonical), Format::Adtool).unwrap();
    assert!(sandeq::equivalent(&tree(xml), &canonical).unwrap());
    for term in ["OPP(d)", "OR(a, OPP(d))", "SAND(a, OPP(d))"] {
        assert_eq!(
            written(&document(term), Format::Adtool),
            Err(Unwritable::StrayOpponent)
        );
    }
}

#[test]
fn each_tree_node_knows_its_origin() {
    let document = document(SERVER_ROOM);
    let (tree, origins) = document.to_tree_with_origins(Defences::Keep);
    assert_eq!(origins.len(), tree.node_count());
    for node in tree.nodes() {
        if let Op::Action(id) = tree.op(node) {
            assert_eq!(origins[node.index()].action(), Some(tree.action(id)));
        }
    }
    assert_eq!(tree.name(tree.root()), Some("Steal the backup tapes"));
    let mantrap = document
        .nodes()
        .find(|node| node.label() == "Mantrap")
        .unwrap();
    assert_eq!(mantrap.player(), Player::Opponent);
    assert_eq!(mantrap.parent().unwrap().label(), "Follow an employee in");
}

#[test]
fn values_and_domains_are_kept_as_written() {
    let xml = r#"<adtree><node><label>a</label>
        <parameter domainId="Skill1">1.0E7</parameter>
        <parameter domainId="Skill1" category="derived"> Infinity </parameter>
        <parameter class="ordinal" name="difficulty">M</parameter></node>
        <domain id="Skill1"><class>x.y.MinSkill</class><range>5</range></domain></adtree>"#;
    let original = document(xml);
    assert_eq!(original.root().values()[2].line, 4);
    let copies =
        [Format::Adtool, Format::Json].map(|format| document(written(&original, format).unwrap()));
    for document in copies.into_iter().chain([original]) {
        let values = document.root().values().iter();
        let values: Vec<_> = values
            .map(|v| (v.key.clone(), &*v.text, v.category, v.class.as_deref()))
            .collect();
        let skill = || ValueKey::Domain("Skill1".into());
        assert_eq!(
            values,
            [
                (skill(), "1.0E7", Category::Basic, None),
                (skill(), "Infinity", Category::Derived, None),
                (
                    ValueKey::Name("difficulty".into()),
                    "M",
                    Category::Basic,
                    Some("ordinal")
                ),
            ]
        );
        let domain = &document.domains()[0];
        assert_eq!(
            (&*domain.id, domain.class_name(), domain.range.as_deref()),
            ("Skill1", "MinSkill", Some("5"))
        );
    }
}

#[test]
fn outline_fields_become_values() {
    let document = document("a; Kn=15, Eq=5;l=0,5");
    let values = document.root().values().iter();
    let values: Vec<_> = values
        .map(|value| (value.key.as_str(), &*value.text))
        .collect();
    assert_eq!(values, [("Kn", "15"), ("Eq", "5"), ("l", "0,5")]);
}

#[test]
fn a_file_in_adtools_layout_is_written_back_unchanged() {
    assert_eq!(
        written(&document(SERVER_ROOM), Format::Adtool).unwrap(),
        SERVER_ROOM
    );
}

#[test]
fn each_writer_says_what_it_drops() {
    let document = document(SERVER_ROOM);
    let mut report = String::new();
    for format in [Format::Term, Format::Outline, Format::Json] {
        let conversion = Conversion::new(&document, format).unwrap();
        report.extend(
            conversion
                .warnings()
                .iter()
                .map(|warning| format!("warning: {warning}\n")),
        );
        report += &(written(&document, format).unwrap() + "\n");
    }
    insta::assert_snapshot!(report);
}

#[test]
fn the_pretty_form_keeps_short_gates_on_one_line() {
    let tree: Tree = "OR(SAND(SAND(ftp, rsh), lobf), AND(ssh, rsa))"
        .parse()
        .unwrap();
    let expected = "OR(\n  SAND(\n    SAND(ftp, rsh),\n    lobf\n  ),\n  AND(ssh, rsa)\n)";
    assert_eq!(format!("{tree:#}"), expected);
}
