/* The question before a running job is stopped. The browser's confirm() would halt the polls that keep the job alive. */

const question = find("#question");

/* Settles the question that is open. */
let answer = () => {};

/* Resolves to whether the user chose the action. A later question answers an open one with no. */
function agrees(text, action) {
  answer(false);
  find("p", question).textContent = text;
  find(".stop", question).textContent = action;
  question.showModal();
  return new Promise(resolve => {
    answer = agreed => {
      question.close();
      resolve(agreed);
    };
  });
}

find(".primary", question).addEventListener("click", () => answer(false));
find(".stop", question).addEventListener("click", () => answer(true));
question.addEventListener("close", () => question.open || answer(false));
