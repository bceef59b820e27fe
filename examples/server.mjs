// Serves a model to this machine:
//
//   node server.mjs books.recmodel 8080
//   curl "http://127.0.0.1:8080/recommend?user=1&count=5"
//   curl "http://127.0.0.1:8080/recommend?item=2&item=7&category=Gothic"
import { createServer } from 'node:http';
import { loadModel } from 'recommender-lab';

const MOST_ITEMS = 100;

const [file, port = 8080] = process.argv.slice(2);
const model = await loadModel(file);

async function answer(url) {
  const [path, search] = url.split(/\?(.*)/);
  if (path !== '/recommend') return [404, { error: 'Ask for /recommend.' }];
  const query = new URLSearchParams(search);
  // A known user, or else the items in a visitor's basket.
  const person = query.get('user') ?? { basket: query.getAll('item') };
  const count = Math.min(Number(query.get('count') ?? 10), MOST_ITEMS);
  try {
    return [200, await model.recommend(person, { count, categories: query.getAll('category') })];
  } catch (error) {
    if (error.code === 'bad-input') return [400, { error: error.message }];
    console.error(error);
    return [500, { error: 'The recommender failed.' }];
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request.url);
  response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
});
server.listen(Number(port), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
